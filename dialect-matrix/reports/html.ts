import { createHash } from "node:crypto";
import { behaviourLines } from "../behaviours.js";
import type { Outcome, Report, ScenarioReport, TargetReport, Verdict } from "../report.js";
import { causesHeading, causesOf } from "./causes.js";
import { SCRIPT, STYLE } from "./html-assets.js";
import * as summary from "./summary.js";

class Markup {
  constructor(readonly source: string) {}
}

type Content = string | number | Markup | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(render).join("");
  return content === undefined || content === false ? "" : summary.escapeMarkup(String(content));
}

/** Whatever is put into the template is escaped, unless it came from this template itself. */
function markup(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(strings.reduce((page, string, at) => page + render(contents[at - 1]) + string));
}

const TONES: Readonly<Record<Verdict, Outcome>> = {
  compliant: "passed",
  partial: "passed",
  "not compliant": "failed",
  "not run": "skipped",
};

function mark(status: Outcome): Markup {
  return markup`<span class="mark ${status}" role="img" aria-label="${status}">${summary.MARKS[status]}</span>`;
}

function counts(found: summary.Counts): Content {
  const outcomes = summary.OUTCOMES.filter((outcome) => found[outcome] > 0);
  return outcomes.map((outcome, at) => markup`${at > 0 && ", "}<b class="${outcome}">${found[outcome]} ${outcome}</b>`);
}

function scenarioDetails(scenario: ScenarioReport, id: string | false): Markup {
  const { status, error, rerun, tags } = scenario;
  const steps = scenario.steps.map(
    ({ text, argument, status }) =>
      markup`<li>${mark(status)} ${text}${argument !== undefined && markup`<pre>${argument}</pre>`}</li>`,
  );
  const statements = summary.statementLines(scenario).join("\n");
  const note = status === "skipped" && markup` <span class="faint">${summary.skipReason(scenario)}</span>`;
  return markup`<details class="scenario ${status}" data-tags=" ${tags.join(" ")}"${id && markup` id="${id}" open`}
><summary>${mark(status)} ${summary.scenarioTitle(scenario)}${note}</summary><div>
<p class="faint">${[scenario.location, ...tags, `${scenario.milliseconds} ms`].join(" · ")}</p>
${behaviourLines(tags).map((line) => markup`<p>${line}</p>`)}<ol>${steps}</ol>
${error !== undefined && markup`<pre class="error">${error}</pre>`}
${statements !== "" && markup`<h3>SQL sent</h3><pre>${statements}</pre>`}
${rerun !== undefined && markup`<h3>Rerun</h3><pre>${rerun}</pre>`}</div></details>`;
}

function verdictCard(target: TargetReport): Markup {
  const notes = summary.capabilityLines(target).map((line) => markup`<p class="faint">${line}</p>`);
  const explanation = summary.verdictLine(target).slice(target.verdict.length + 1);
  return markup`<div class="${TONES[target.verdict]}"><p><strong>${summary.targetTitle(target)}</strong>
<b>${target.verdict}</b></p><p>${explanation}</p>${notes}</div>`;
}

function causeList(target: TargetReport, targetIndex: number): Content {
  const causes = causesOf(target);
  const link = (scenario: ScenarioReport): Markup =>
    markup`<li><a href="#${failureId(target, targetIndex, scenario)}">${summary.scenarioTitle(scenario)}</a>
<span class="faint">${scenario.location}</span></li>`;
  const items = causes.map(
    ({ message, scenarios }) =>
      markup`<details class="failed"><summary><b>${scenarios.length} ×</b> ${message}</summary><ul>${scenarios.map(link)}</ul></details>`,
  );
  return causes.length > 0 && markup`<h2>${causesHeading(target.name, causes)}</h2>${items}`;
}

function failureId({ scenarios }: TargetReport, targetIndex: number, scenario: ScenarioReport): string {
  return `failure-${targetIndex}-${scenarios.indexOf(scenario)}`;
}

/** One area: its row of the table, and the section that the row's cells lead to. */
function area({ targets }: Report, name: string, areaIndex: number): { row: Markup; section: Markup } {
  const groups = targets.map((target, targetIndex) => {
    const scenarios = summary.inArea(target, name);
    const found = summary.countOutcomes(scenarios);
    const [id, tone] = [`area-${areaIndex}-${targetIndex}`, found.failed > 0 ? "failed" : "passed"];
    if (scenarios.length === 0) return { cell: markup`<td>-</td>` };
    return {
      cell: markup`<td class="${tone}"><a href="#${id}">${counts(found)}</a></td>`,
      list: markup`<details class="group ${tone}" id="${id}"><summary>${target.name}: ${counts(found)}</summary>
${scenarios.map((one) => scenarioDetails(one, one.status === "failed" && failureId(target, targetIndex, one)))}</details>`,
    };
  });
  return {
    row: markup`<tr><th scope="row">${name}</th>${groups.map(({ cell }) => cell)}</tr>`,
    section: markup`<section><h2>${name}</h2>${groups.map(({ list }) => list)}</section>`,
  };
}

const allow = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** One page that loads nothing. Its policy lets only its own style and script run. */
export function htmlReport(report: Report): string {
  const { targets } = report;
  const areas = summary.areasOf(report).map((name, at) => area(report, name, at));
  const policy = `default-src 'none'; style-src ${allow(STYLE)}; script-src ${allow(SCRIPT)}`;
  const totals = targets.map((target) => markup`<td>${target.scenarios.length > 0 ? counts(target) : "not run"}</td>`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Alkahest compliance report</title>
<style>${new Markup(STYLE)}</style></head><body>
<h1>Alkahest compliance report</h1>
<p class="faint">${summary.totalsLine(report)} · Alkahest ${report.alkahest} · ${report.startedAt}</p>
<div class="verdicts">${targets.map(verdictCard)}</div>
<div class="scroll"><table>
<thead><tr><th>Area</th>${targets.map((target) => markup`<th>${summary.targetTitle(target)}</th>`)}</tr></thead>
<tbody>${areas.map(({ row }) => row)}</tbody><tfoot><tr><th>Total</th>${totals}</tr></tfoot></table></div>
<div id="causes">${targets.map(causeList)}</div>
<form><label><input type="radio" name="status" value="" checked> All</label>
<label><input type="radio" name="status" value="failed"> Failures</label>
<label><input type="radio" name="status" value="skipped"> Skips</label>
<input type="search" name="words" placeholder="Name, tag or error" aria-label="Name, tag or error"></form>
${areas.map(({ section }) => section)}<p id="none" hidden>No scenario matches.</p>
<script>${new Markup(SCRIPT)}</script></body></html>
`.source;
}
