// Fits nested groups of text to a width, by the method of Wadler's "A prettier printer".

/** Text, a list of layouts in a row, or one of the forms below. */
export type Layout =
  | string
  | readonly Layout[]
  /** A line break, or `flat` where its group is on one line. With no `flat`, it always breaks. */
  | { readonly kind: "break"; readonly flat?: string; readonly before?: string }
  | { readonly kind: "indent"; readonly body: Layout }
  /** The first of `choices` whose first line fits, or else the last with its own breaks taken. */
  | { readonly kind: "group"; readonly choices: readonly Layout[]; readonly broken: boolean };

export const SPACE: Layout = { kind: "break", flat: " " };
export const NEWLINE: Layout = { kind: "break" };

const isList = (layout: Layout): layout is readonly Layout[] => Array.isArray(layout);

/** Whether it spans lines at any width. */
export function mustBreak(layout: Layout): boolean {
  if (typeof layout === "string") return layout.includes("\n");
  if (isList(layout)) return layout.some(mustBreak);
  if (layout.kind === "group") return layout.broken || (layout.choices.length > 1 && mustBreak(layout.choices[0]));
  return layout.kind === "indent" ? mustBreak(layout.body) : layout.flat === undefined;
}

export const indent = (...body: Layout[]): Layout => ({ kind: "indent", body });

export function group(body: Layout, broken = false): Layout {
  return { kind: "group", choices: [body], broken: broken || mustBreak(body) };
}

export const firstThatFits = (...choices: Layout[]): Layout => ({ kind: "group", choices, broken: false });

type Task = readonly [layout: Layout, depth: number, flat: boolean];

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(WIDE, "..")].length;
}

/** Whether all up to the next line break takes no more than `room`. `after` is a stack. */
function fits(first: Task, after: readonly Task[], room: number): boolean {
  const tasks = [first];
  for (let next = after.length; room >= 0;) {
    const task = tasks.pop() ?? after[--next];
    if (task === undefined) return true;
    const [layout, depth, flat] = task;
    if (typeof layout === "string") {
      room -= widthOf(layout.split("\n", 1)[0]);
      if (layout.includes("\n")) break;
    } else if (isList(layout)) tasks.push(...layout.map((each): Task => [each, depth, flat]).reverse());
    else if (layout.kind === "indent") tasks.push([layout.body, depth, flat]);
    else if (layout.kind === "group") {
      const isFlat = flat && !layout.broken;
      tasks.push([layout.choices.at(isFlat ? 0 : -1)!, depth, isFlat]);
    } else if (flat && layout.flat !== undefined) room -= layout.flat.length;
    else return room >= (layout.before?.length ?? 0);
  }
  return room >= 0;
}

export function render(root: Layout, width: number): string {
  const pieces: string[] = [];
  let column = 0;
  const write = (text: string): void => {
    const lastLine = text.lastIndexOf("\n") + 1;
    column = (lastLine > 0 ? 0 : column) + widthOf(text.slice(lastLine));
    pieces.push(text);
  };
  const tasks: Task[] = [[root, 0, false]];
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const [layout, depth, flat] = task;
    if (typeof layout === "string") write(layout);
    else if (isList(layout)) tasks.push(...layout.map((each): Task => [each, depth, flat]).reverse());
    else if (layout.kind === "indent") tasks.push([layout.body, depth + 1, flat]);
    else if (layout.kind === "break") {
      write(flat && layout.flat !== undefined ? layout.flat : `${layout.before ?? ""}\n${"  ".repeat(depth)}`);
    } else {
      const { choices, broken } = layout;
      const tried = broken ? [] : choices.length === 1 ? choices : choices.slice(0, -1);
      const chosen = tried.find((choice) => fits([choice, depth, true], tasks, width - column));
      tasks.push([chosen ?? choices.at(-1)!, depth, chosen !== undefined]);
    }
  }
  return pieces.join("");
}
