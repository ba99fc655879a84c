// Just enough of SQL's syntax to find the names in a piece of text.

const TOKEN =
  /--[^\n]*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"((?:[^"]|"")+)"|`((?:[^`]|``)+)`|\[([\p{L}_][^\]',]*)\]|(::\s*)?([\p{L}\p{N}_$]+)(\s*\()?/gu;

/** The name that a token spells. A function, a type after `::`, a string and a comment spell none. */
function nameIn([, quoted, ticked, bracketed, cast, word, call]: readonly (string | undefined)[]): string | undefined {
  return (
    quoted?.replaceAll('""', '"') ?? ticked?.replaceAll("``", "`") ?? bracketed ?? (cast || call ? undefined : word)
  );
}

/** The names in some SQL, in lower case. */
export function namesIn(sql: string): Set<string> {
  return new Set(Array.from(sql.matchAll(TOKEN)).flatMap((token) => nameIn(token)?.toLowerCase() ?? []));
}

export function mentions(sql: string, name: string): boolean {
  const wanted = name.toLowerCase();
  return Array.from(sql.matchAll(TOKEN)).some((token) => (nameIn(token) ?? token[5])?.toLowerCase() === wanted);
}

/** Cuts SQL at each use of a name, and puts what `replace` makes of that spelling in its place. */
export function replaceName<T>(sql: string, name: string, replace: (spelling: string) => T): (string | T)[] {
  const pieces: (string | T)[] = [];
  let from = 0;
  for (const token of sql.matchAll(TOKEN)) {
    if (nameIn(token)?.toLowerCase() !== name.toLowerCase()) continue;
    pieces.push(sql.slice(from, token.index), replace(token[0]));
    from = token.index + token[0].length;
  }
  return [...pieces, sql.slice(from)];
}

/** Whether the name stands where a table's would. */
export function usesTable(sql: string, name: string): boolean {
  const marked = replaceName(sql.replace(/\s*\(/g, " ;("), name, () => "\0")
    .join("")
    .replaceAll(";(", "(");
  const place = String.raw`[\s(]*(?:[^\s.,()]+\.)?\0`;
  const inList = String.raw`\bfrom\b(?:(?!\b(?:where|select|group|order)\b)[^;])*,`;
  return new RegExp(String.raw`(?:\b(?:from|join|into|update|table)\b|${inList})${place}`, "i").test(marked);
}
