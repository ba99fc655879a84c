// Breaks lines where Prettier does, so that formatting a generated file changes nothing.
import { firstThatFits, group, indent, mustBreak, NEWLINE, render, SPACE, type Layout } from "./layout.js";
import { SyntaxReader, type Link, type Property, type Syntax } from "./syntax.js";

type Chain = Extract<Syntax, { kind: "chain" }>;

const isCall = (link: Link): link is readonly Syntax[] => typeof link !== "string";
const isString = (node: Syntax): boolean => node.kind === "atom" && /^["']/.test(node.text);
const isNumber = (node: Syntax): boolean =>
  node.kind === "atom" && /^-?[\d.e+-]+$/.test(node.text) && /\d/.test(node.text);
const sizeOf = (node: Syntax): number =>
  node.kind === "array" ? node.items.length : node.kind === "object" ? node.properties.length : 0;

/** A string takes the quotes that need fewer escapes. */
function requoted(text: string): string {
  // Each double quote but the two at the ends is an escaped one.
  if (!text.startsWith('"') || text.split('"').length - 2 <= text.split("'").length) return text;
  return `'${text.slice(1, -1).replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
}

function commaSeparated(items: readonly Layout[]): Layout {
  return items.map((item, at) => (at === 0 ? item : [",", SPACE, item]));
}

function bracketed(open: string, items: readonly Layout[], close: string, broken: boolean): Layout {
  if (items.length === 0) return open + close;
  const flat = open === "{" ? " " : "";
  return group(
    [open, indent({ kind: "break", flat }, commaSeparated(items)), { kind: "break", flat, before: "," }, close],
    broken,
  );
}

function arrayLayout(items: readonly Syntax[], broken: boolean): Layout {
  if (items.length > 1 && items.every(isNumber)) {
    const filled = items.map((item, at) => (at === 0 ? layoutOf(item) : [",", group([SPACE, layoutOf(item)])]));
    return bracketed("[", [filled], "]", broken);
  }
  const isTable = items.length > 1 && items.every((item) => item.kind === items[0].kind && sizeOf(item) > 1);
  return bracketed(
    "[",
    items.map((item) => layoutOf(item)),
    "]",
    broken || isTable,
  );
}

/** A chain that has nowhere good to break: a few calls, each with at most one short argument. */
function breaksPoorly(node: Syntax): boolean {
  if (node.kind !== "chain" || node.head.kind !== "atom" || stepsOf(node).length > 2) return false;
  const isShort = (arg: Syntax): boolean => arg.kind === "atom" && arg.text.length <= 20;
  return (
    !node.head.text.startsWith("new ") &&
    node.links.filter(isCall).every((args) => args.length < 2 && args.every(isShort))
  );
}

/** A property or a constant, with its value on the same line or the next. */
function assignment(left: string, value: Syntax, isShortKey = false): Layout {
  const right = layoutOf(value);
  const movesDown = !isShortKey && (isString(value) || breaksPoorly(value));
  return movesDown ? group([left, group(indent(SPACE, right))]) : group([left, " ", right]);
}

function propertyLayout({ comments, key, value }: Property): Layout {
  const own = value === undefined ? key : assignment(`${requoted(key)}:`, value, key.length < 5);
  return [comments.map((comment) => [comment, NEWLINE]), own];
}

function argumentsLayout(args: readonly Syntax[]): Layout {
  const all = args.map((arg) => layoutOf(arg));
  const last = args.at(-1);
  if (args.length === 1 && last!.kind === "template" && mustBreak(all)) return ["(", all, ")"];
  const hugs = last && sizeOf(last) > 0 && args.at(-2)?.kind !== last.kind;
  if (!hugs || all.slice(0, -1).some(mustBreak)) return bracketed("(", all, ")", false);
  const inRow = (final: Layout): Layout => ["(", all.slice(0, -1).map((arg) => [arg, ", "]), final, ")"];
  return firstThatFits(inRow(all.at(-1)!), inRow(layoutOf(last, true)), bracketed("(", all, ")", true));
}

function isSimple(node: Syntax | undefined, depth = 2): boolean {
  switch (node?.kind) {
    case "template":
      return !node.tagged && !node.text.includes("\n");
    case "array":
      return node.items.every((item) => isSimple(item, depth - 1));
    case "object":
      return node.properties.every(({ value }) => isSimple(value, depth - 1));
    case "chain":
      return (
        isSimple(node.head, depth) &&
        node.links.filter(isCall).every((args) => args.length <= depth && args.every((arg) => isSimple(arg, depth - 1)))
      );
    default:
      return node?.kind !== "arrow";
  }
}

/** The links that stay with a chain's head, and then those of each line that it may be broken into. */
function stepsOf({ links }: Chain): Link[][] {
  const isMember = (link: Link | undefined): boolean => typeof link === "string" && link.startsWith(".");
  let start = 0;
  while (start < links.length && !isMember(links[start])) start++;
  if (!links.slice(0, start).some(isCall)) while (isMember(links[start]) && isMember(links[start + 1])) start++;
  const steps = [links.slice(0, start)];
  for (const link of links.slice(start)) {
    if (steps.length === 1 || (isMember(link) && steps.at(-1)!.some(isCall))) steps.push([]);
    steps.at(-1)!.push(link);
  }
  return steps;
}

function chainLayout(chain: Chain): Layout {
  const [first, ...rest] = stepsOf(chain).map((step) =>
    step.map((link) => (isCall(link) ? argumentsLayout(link) : requotedKey(link))),
  );
  const head = [layoutOf(chain.head), first];
  const oneLine = [head, rest];
  if (rest.length < 2) return group(oneLine);
  const expanded = [head, indent(rest.map((step) => [NEWLINE, step]))];
  const calls = chain.links.filter(isCall);
  const isComplex = calls.length > 2 && !calls.every((args) => args.every((arg) => isSimple(arg)));
  return isComplex || mustBreak([head, rest.slice(0, -1)]) ? group(expanded) : firstThatFits(oneLine, expanded);
}

function requotedKey(link: string): string {
  return link.startsWith("[") ? `[${requoted(link.slice(1, -1))}]` : link;
}

function layoutOf(node: Syntax, broken = false): Layout {
  switch (node.kind) {
    case "atom":
      return requoted(node.text);
    case "template":
      return node.text;
    case "array":
      return arrayLayout(node.items, broken);
    case "object":
      return bracketed("{", node.properties.map(propertyLayout), "}", broken || node.open);
    case "arrow": {
      const body = layoutOf(node.body);
      return ["array", "template"].includes(node.body.kind)
        ? [node.head, " ", body]
        : group([node.head, indent(SPACE, body)]);
    }
    case "chain":
      return chainLayout(node);
  }
}

function statementLayout(reader: SyntaxReader): Layout {
  const comment = reader.comment();
  if (comment !== undefined) return comment;
  if (reader.take(/import /y)) {
    const names = reader.expression();
    const from = reader.expect(/from ".*";/y);
    return ["import ", sizeOf(names) === 1 ? render(layoutOf(names), Infinity) : layoutOf(names), " ", from];
  }
  const head = reader.take(/(export )?(const \S+ =|class \S+ extends)|export default/y);
  const value = reader.expression();
  const end = reader.expect(/;|\{\}/y);
  if (head?.endsWith("=")) return [assignment(head, value), end];
  return [head === undefined ? "" : `${head} `, layoutOf(value), end === ";" ? end : " {}"];
}

function layOutOnce(source: string, width: number): string {
  const reader = new SyntaxReader(source);
  const lines: string[] = [];
  while (!reader.done) {
    lines.push(render(statementLayout(reader), width));
    if (/\n\s*\n/.test(reader.blank())) lines.push("");
  }
  return `${lines.join("\n").trimEnd()}\n`;
}

/**
 * Lays out a module of imports, comments, constants, empty classes and calls, whose expressions are literals, chains of
 * calls and arrows without a block. Blank lines are kept, and so is a line break after an object's opening brace.
 */
export function layOut(source: string, width = 80): string {
  // An object that was broken stays so, which can change the choice for the chain around it.
  return layOutOnce(layOutOnce(source, width), width);
}
