import { compact, type SequenceOptions } from "../../adapter-kit.js";

/** Over pg_sequence `s`. Numbers travel as text, since JSON's would round. */
export const SEQUENCE_SETTINGS = `json_build_object('type', s.seqtypid::regtype::text, 'start', s.seqstart::text,
  'increment', s.seqincrement::text, 'min', s.seqmin::text, 'max', s.seqmax::text, 'cache', s.seqcache::text,
  'cycle', s.seqcycle)`;

/** The integer column that owns the sequence `s`, and has its next value as its default. */
const SERIAL_COLUMN = `SELECT owner.refobjid, owner.refobjsubid FROM pg_catalog.pg_depend owner
  JOIN pg_catalog.pg_attrdef fallback ON fallback.adrelid = owner.refobjid AND fallback.adnum = owner.refobjsubid
  WHERE owner.classid = 'pg_catalog.pg_class'::regclass AND owner.objid = s.seqrelid AND owner.deptype = 'a'
    AND (SELECT atttypid FROM pg_catalog.pg_attribute WHERE attrelid = owner.refobjid AND attnum = owner.refobjsubid) IN (20, 21, 23)
    AND pg_get_expr(fallback.adbin, fallback.adrelid) = format('nextval(%L::regclass)', s.seqrelid::regclass)`;

/** Whether `s` is the sequence of a serial column. */
export const IS_SERIAL = `EXISTS (${SERIAL_COLUMN})`;

/** Whether that column is `a`. */
export const SERIAL_OF = `(a.attrelid, a.attnum) IN (${SERIAL_COLUMN})`;

export type SequenceSettings = Readonly<Record<"start" | "increment" | "min" | "max" | "cache", string>> & {
  readonly type: NonNullable<SequenceOptions["type"]>;
  readonly cycle: boolean;
};

const BITS = { smallint: 15n, integer: 31n, bigint: 63n };

/** Those of a sequence's settings that it would not have by itself, were it of the type `usual`. */
export function sequenceOptions(settings: SequenceSettings, usual: string): SequenceOptions {
  const { type, start, increment, min, max, cache, cycle } = settings;
  const [least, most] = increment.startsWith("-") ? [-(1n << BITS[type]), -1n] : [1n, (1n << BITS[type]) - 1n];
  const bound = (text: string, given: bigint): number | bigint | undefined =>
    BigInt(text) === given ? undefined : Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  const usualStart = start === (increment.startsWith("-") ? max : min);
  return compact({
    type: type === usual ? undefined : type,
    start: usualStart || !Number.isSafeInteger(Number(start)) ? undefined : Number(start),
    increment: increment === "1" ? undefined : Number(increment),
    minValue: bound(min, least),
    maxValue: bound(max, most),
    cache: cache === "1" ? undefined : Number(cache),
    cycle: cycle || undefined,
  });
}
