/**
 * Groups nodes that all reach each other, with each group after those that it reaches (Tarjan).
 * Nothing here recurses, since a chain may be as long as a table.
 */
export function componentsOf<T>(nodes: Iterable<T>, reached: (node: T) => readonly T[]): T[][] {
  const components: T[][] = [];
  const stack: T[] = [];
  const lowest = new Map<T, number>();
  const path: { node: T; position: number; next: readonly T[]; at: number }[] = [];
  const enter = (node: T): void => {
    lowest.set(node, stack.length);
    path.push({ node, position: stack.push(node) - 1, next: reached(node), at: 0 });
  };
  for (const start of nodes) {
    if (!lowest.has(start)) enter(start);
    while (path.length > 0) {
      const frame = path.at(-1)!;
      const { node, position, next } = frame;
      if (frame.at < next.length) {
        const other = next[frame.at]!;
        if (!lowest.has(other)) enter(other);
        else {
          lowest.set(node, Math.min(lowest.get(node)!, lowest.get(other)!));
          frame.at++;
        }
        continue;
      }
      path.pop();
      if (lowest.get(node)! < position) continue;
      components.push(stack.splice(position));
      for (const member of components.at(-1)!) lowest.set(member, Infinity);
    }
  }
  return components;
}
