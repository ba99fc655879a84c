export const STYLE = `
:root { color-scheme: light dark; --passed: #17753a; --failed: #c2261c; --skipped: #8a6100; --faint: #667085;
  --line: #d6dae1; --panel: #f5f6f8; --alarm: #fdeceb; }
@media (prefers-color-scheme: dark) { :root { --passed: #5fd08a; --failed: #ff8a80; --skipped: #e3b341;
  --faint: #9aa4b2; --line: #39404a; --panel: #1c2026; --alarm: #3a1d1b; } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 76rem; margin: 1.5rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; margin: 0; }
h2 { font-size: 1.1rem; margin: 1.4rem 0 .3rem; }
h3 { font-size: .8rem; margin: .8rem 0 .2rem; color: var(--faint); }
p { margin: .25rem 0; overflow-wrap: anywhere; }
a { color: inherit; text-decoration: none; } a:hover, a:focus { text-decoration: underline; }
.faint { color: var(--faint); font-size: .85rem; }
.passed { --tone: var(--passed); } .failed { --tone: var(--failed); } .skipped { --tone: var(--skipped); }
b, .mark { color: var(--tone); font-weight: 600; }
.verdicts { display: grid; grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr)); gap: .7rem; margin: 1rem 0; }
.verdicts > div { background: var(--panel); border-left: 4px solid var(--tone); padding: .4rem .8rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; padding: .2rem .6rem; border-bottom: 1px solid var(--line); }
tbody th { font-weight: 400; } td.failed { background: var(--alarm); } td b { font-weight: 400; }
form { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 1rem; align-items: center; margin-top: 1rem;
  padding: .6rem 0; background: Canvas; border-bottom: 1px solid var(--line); }
input[type=search] { flex: 1; min-width: 12rem; font: inherit; padding: .15rem .4rem; }
summary { cursor: pointer; padding: .1rem 0; overflow-wrap: anywhere; }
.group, .scenario { scroll-margin-top: 6rem; } .scenario { margin-left: 1.2rem; } .scenario > div { margin: 0 0 1rem 1.2rem; }
ol { list-style: none; margin: .3rem 0; padding: 0; } ol pre { margin-left: 1.3rem; }
pre { font: 13px/1.4 ui-monospace, monospace; background: var(--panel); margin: .2rem 0; padding: .4rem .6rem;
  white-space: pre-wrap; overflow-wrap: anywhere; }
pre.error { background: var(--alarm); }
`;

export const SCRIPT = `
const form = document.querySelector("form");
function filter() {
  const status = form.elements.status.value;
  const words = form.elements.words.value.toLowerCase().trim();
  for (const group of document.querySelectorAll(".group")) {
    let shown = 0;
    for (const scenario of group.querySelectorAll(".scenario")) {
      const error = scenario.querySelector(".error")?.textContent ?? "";
      const matches = [scenario.firstChild.textContent, scenario.dataset.tags, error].join(" ").toLowerCase().includes(words);
      scenario.hidden = !matches || (status !== "" && !scenario.classList.contains(status));
      if (!scenario.hidden) shown++;
    }
    group.hidden = shown === 0;
    group.open = status !== "" || words !== "" || group.classList.contains("failed");
  }
  for (const area of document.querySelectorAll("section")) area.hidden = !area.querySelector(".group:not([hidden])");
  document.getElementById("none").hidden = document.querySelector("section:not([hidden])") !== null;
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
document.querySelector("table").addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const group = link && document.getElementById(link.hash.slice(1));
  if (!group) return;
  if (group.hidden) { form.reset(); filter(); }
  group.open = true;
});
document.getElementById("causes").addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const scenario = link && document.getElementById(link.hash.slice(1));
  if (!scenario) return;
  if (scenario.hidden) { form.reset(); filter(); }
  scenario.open = scenario.closest(".group").open = true;
});
if (["#failed", "#skipped"].includes(location.hash)) form.elements.status.value = location.hash.slice(1);
filter();
`;
