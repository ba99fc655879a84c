// A Cucumber plugin for a random order on a server, where making tables costs more than most scenarios do.
import type { IFilterablePickle, Plugin } from "@cucumber/cucumber/api";

type Grouping = (scenario: IFilterablePickle) => string;

/** The first step names the tables, and the scenarios of one file tend to add the same ones. */
const GROUPINGS: readonly Grouping[] = [
  ({ pickle: { steps } }) => `${steps[0]?.text}\n${steps[0]?.argument?.docString?.content}`,
  ({ pickle }) => pickle.uri,
];

const placeOf = ({ pickle, location }: IFilterablePickle): string => `${pickle.uri}:${location.line}`;

/**
 * Brings the scenarios that share tables together. Each group stands where one fixed member of it was shuffled to, so
 * of any two scenarios, either is still as likely to run first.
 */
export function groupByTables(shuffled: readonly IFilterablePickle[], groupings = GROUPINGS): IFilterablePickle[] {
  if (groupings.length === 0) return [...shuffled];
  const [keyOf, ...finer] = groupings;
  const groups = new Map<string, IFilterablePickle[]>();
  for (const scenario of shuffled) {
    const key = keyOf(scenario);
    if (!groups.get(key)?.push(scenario)) groups.set(key, [scenario]);
  }
  const byLeader = new Map(
    Array.from(groups.values(), (group) => [group.reduce((a, b) => (placeOf(b) < placeOf(a) ? b : a)), group]),
  );
  return shuffled.flatMap((scenario) => groupByTables(byLeader.get(scenario) ?? [], finer));
}

const sharedTables: Plugin = {
  type: "plugin",
  coordinator: ({ transform }) => transform("pickles:order", (shuffled) => groupByTables(shuffled)),
};

export default sharedTables;
