// Reads and empties a blueprint's tables by plain SQL.
import assert from "node:assert/strict";
import { text, type Engine } from "../../reference-impl/index.js";
import { baseOf, hasHandle, isA, lineage, tableOf, type Blueprint, type Kind } from "./blueprint.test-helpers.js";
import {
  childColumns,
  keyColumns,
  linkTableOf,
  ownColumn,
  parentColumns,
  targetColumns,
} from "./mapping.test-helpers.js";
import type { Entry } from "./world.test-helpers.js";

type Row = Record<string, string | null>;

/** An entry with the columns that it was read from. */
export interface Stored extends Entry {
  readonly row: Row;
}

const valuesOf = (row: Row, [first, second]: string[]): string =>
  second ? `${row[first]}/${row[second]}` : row[first]!;

function keyOf({ family }: Kind, { id, part }: Row): number | null {
  if (family.key === "generated") return null;
  return family.key === "natural" ? Number(id!.slice(1)) : (Number(id) - 1) * 2 + (part === "x" ? 0 : 1);
}

function columnsByTable(blueprint: Blueprint): [string, string[]][] {
  const tables = new Map<string, string[]>();
  for (const kind of blueprint.kinds) {
    const columns = tables.get(tableOf(kind)) ?? keyColumns(kind);
    tables.set(tableOf(kind), columns);
    if (kind.parent) columns.push(ownColumn(kind));
    if (baseOf(kind) !== kind) continue;
    columns.push("kind", "serial", "score", "notes", "hidden", "code");
    if (kind.family.versioned) columns.push("version");
    if (hasHandle(blueprint, kind)) columns.push("handle");
  }
  for (const link of blueprint.links) {
    if (link.shape === "through") tables.set(linkTableOf(link), [...parentColumns(link), ...childColumns(link)]);
    else tables.get(tableOf(link.child))!.push(...parentColumns(link));
  }
  return [...tables];
}

export class Rows {
  private readonly tables: [string, string[]][];
  private readonly select;
  private readonly emptying;

  constructor(
    private readonly blueprint: Blueprint,
    textType: string,
  ) {
    this.tables = columnsByTable(blueprint);
    const width = Math.max(...this.tables.map(([, columns]) => columns.length));
    const selects = this.tables.map(([table, columns], at) => {
      const cells = Array.from({ length: width }, (_, i) => `CAST(${columns[i] ?? "NULL"} AS ${textType}) AS c${i}`);
      return `SELECT ${at} AS t, ${cells.join(", ")} FROM ${table}`;
    });
    this.select = text(selects.join(" UNION ALL "));
    const loose = blueprint.links.filter((link) => link.shape !== "through" && link.constrained && !link.required);
    this.emptying = [
      ...loose.map((link) => text(`UPDATE ${tableOf(link.child)} SET ${parentColumns(link)[0]} = NULL`)),
      ...this.tables.toReversed().map(([table]) => text(`DELETE FROM ${table}`)),
    ];
  }

  async empty(engine: Engine): Promise<void> {
    await engine.transaction(async (connection) => {
      for (const statement of this.emptying) await connection.execute(statement);
    });
  }

  /** Every object's row by its serial. Fails on a row that refers to nothing, or is left over from an object. */
  async read(reader): Promise<Map<number, Stored>> {
    const found = new Map<string, Row[]>(this.tables.map(([table]) => [table, []]));
    for (const cells of (await reader.execute(this.select)).all()) {
      const [table, columns] = this.tables[Number(cells[0])];
      const row: Row = {};
      columns.forEach((name, at) => (row[name] = cells[at + 1]));
      found.get(table)!.push(row);
    }
    const entries = new Map<number, Stored>();
    for (const base of this.blueprint.kinds.filter((kind) => baseOf(kind) === kind)) {
      for (const row of found.get(tableOf(base))!) {
        assert.ok(!entries.has(Number(row.serial)), `o${row.serial} has two rows`);
        entries.set(Number(row.serial), this.entryOf(base, row, found));
      }
    }
    for (const kind of this.blueprint.kinds)
      if (kind.storage === "joined") assert.equal(found.get(tableOf(kind))!.length, 0, `a stray row of ${kind.name}`);
    this.relate(entries, found);
    return entries;
  }

  /** Takes the rows of joined tables out of `found`. */
  private entryOf(base: Kind, row: Row, found: Map<string, Row[]>): Stored {
    const kind = this.blueprint.kinds.find((each) => each.name === row.kind && isA(each, base)) ?? base;
    const key = valuesOf(row, keyColumns(kind));
    for (const part of lineage(kind).filter(({ storage }) => storage === "joined")) {
      const rows = found.get(tableOf(part))!;
      const at = rows.findIndex((each) => valuesOf(each, keyColumns(kind)) === key);
      assert.ok(at >= 0, `o${row.serial} has no row of ${part.name}`);
      Object.assign(row, rows.splice(at, 1)[0]);
    }
    const number = (name: string): number | null => (row[name] == null ? null : Number(row[name]));
    return {
      kind,
      row,
      key: keyOf(kind, row),
      score: Number(row.score),
      notes: JSON.parse(row.notes!),
      hidden: Number(row.hidden),
      code: number("code"),
      handle: number("handle"),
      own: kind.parent ? number(ownColumn(kind)) : null,
      parents: {},
    };
  }

  private relate(entries: Map<number, Stored>, found: Map<string, Row[]>): void {
    const serialOf = (kind: Kind, columns: string[], values: string): number => {
      for (const [serial, entry] of entries)
        if (isA(entry.kind, kind) && valuesOf(entry.row, columns) === values) return serial;
      assert.fail(`a row refers to the ${kind.name} ${values}, and there is none`);
    };
    for (const link of this.blueprint.links) {
      const [columns, targets] = [parentColumns(link), targetColumns(link)];
      const parentOf = (row: Row): number => serialOf(link.parent, targets, valuesOf(row, columns));
      for (const { kind, row, parents } of entries.values()) {
        if (!isA(kind, link.child)) continue;
        parents[link.name] =
          link.shape === "through" || columns.every((name) => row[name] === null) ? [] : [parentOf(row)];
      }
      for (const row of found.get(linkTableOf(link)) ?? []) {
        const child = serialOf(link.child, keyColumns(link.child), valuesOf(row, childColumns(link)));
        entries.get(child)!.parents[link.name].push(parentOf(row));
      }
    }
  }
}
