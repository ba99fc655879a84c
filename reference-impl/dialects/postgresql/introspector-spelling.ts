// The server prints some expressions in a form that it would read back as another. This gives one that comes back.

const MEMBER = "'(?:[^']|'')*'::character varying";
const NAME = '(?:(?:\\w+|"[^"]+")\\.)?(?:\\w+|"[^"]+")';
const MEMBERS = `ARRAY\\[(${MEMBER}(?:, ${MEMBER})+)\\]`;
/** `IN` on a varchar, as it is printed without and with every bracket. */
const VARCHAR_LISTS = [
  new RegExp(`((?<![\\w".:])${NAME})::text (= ANY|<> ALL) \\(${MEMBERS}::text\\[\\]\\)`, "g"),
  new RegExp(`(?<![\\w"])\\((${NAME})\\)::text (= ANY|<> ALL) \\(\\(${MEMBERS}\\)::text\\[\\]\\)`, "g"),
];

const BRACKET_OR_LOGIC = /'(?:[^']|'')*'|"[^"]*"|[()]| (?:AND|OR) /g;
const RANGES = {
  BETWEEN: /^\((.+) >= (.+)\) AND \(\1 <= (.+)\)$/s,
  "NOT BETWEEN": /^\((.+) < (.+)\) OR \(\1 > (.+)\)$/s,
};

interface Group {
  readonly start: number;
  end: number;
  /** The AND or OR that joins its parts. */
  logic?: string;
  readonly inner: Group[];
}

/**
 * A BETWEEN is kept as an AND, which only the fully bracketed text tells from an AND around it. Undefined where there is
 * no such pair. At the head of its list, even brackets would not keep it apart, so there it is a BETWEEN again.
 */
function withNestedLogic(bracketed: string): string | undefined {
  const open: Group[] = [{ start: -1, end: 0, inner: [] }];
  const heads: Group[] = [];
  let isNested = false;
  for (const { 0: token, index } of bracketed.matchAll(BRACKET_OR_LOGIC)) {
    if (token === "(") open.push({ start: index + 1, end: 0, inner: [] });
    else if (token.startsWith(" ")) open.at(-1)!.logic = token;
    else if (token === ")") {
      const group = Object.assign(open.pop()!, { end: index });
      open.at(-1)!.inner.push(group);
      const alike = group.inner.filter(({ logic }) => logic !== undefined && logic === group.logic);
      isNested ||= alike.length > 0;
      if (alike[0]?.start === group.start + 1) heads.push(alike[0]);
    }
  }
  if (!isNested) return undefined;
  const outermost = heads.filter((one) => !heads.some(({ start, end }) => start < one.start && end > one.end));
  return outermost
    .sort((a, b) => b.start - a.start)
    .reduce((text, { start, end }) => {
      const range = Object.entries(RANGES).reduce(
        (part, [words, pattern]) => part.replace(pattern, `$1 ${words} $2 AND $3`),
        text.slice(start, end),
      );
      return text.slice(0, start) + range + text.slice(end);
    }, bracketed);
}

/** `pretty` and `bracketed` are the two ways in which the server prints one expression or query. */
export function restated(pretty: string, bracketed = ""): string {
  return VARCHAR_LISTS.reduce(
    (sql, pattern) =>
      sql.replace(pattern, (_, column: string, test: string, members: string) => {
        const bare = members.replace(/('(?:[^']|'')*')::character varying/g, "$1");
        return `${column} ${test === "= ANY" ? "IN" : "NOT IN"} (${bare})`;
      }),
    withNestedLogic(bracketed) ?? pretty,
  );
}
