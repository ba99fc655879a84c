import { withoutQuotedText, type ErrorDiagnosis, type ErrorKind } from "../../adapter-kit.js";
import { placeOf } from "./violations.js";

/** By number, since mysql2 gives some of MariaDB's errors the name of an unrelated one of MySQL's. */
const NUMBERS: Readonly<Partial<Record<ErrorKind, readonly number[]>>> = {
  unique: [1022, 1062, 1169, 1586, 1859],
  foreignKey: [1216, 1217, 1451, 1452],
  notNull: [1048, 1263, 1364],
  check: [3819, 4025],
  data: [1264, 1265, 1292, 1300, 1365, 1366, 1367, 1406, 1411, 1690, 3140, 3141, 3143, 3854],
  deadlock: [1213],
  // 3101 is group replication's verdict on a transaction that lost to one on another node.
  serialization: [1020, 3101],
  lockTimeout: [1205, 3572],
  cancelled: [1317, 1969, 3024],
  // After 1153, a packet that is too large, the server hangs up. 1047 and 3796 come from a node that is out of its cluster.
  disconnect: [1047, 1053, 1152, 1153, 1158, 1159, 1160, 1161, 1927, 2006, 2013, 3796],
};
const KINDS = new Map(
  Object.entries(NUMBERS).flatMap(([kind, numbers]) => numbers.map((errno) => [errno, kind as ErrorKind] as const)),
);

/** Errors that quote only names or our own SQL text. Any other may quote a value, so its quotations are hidden. */
const QUOTES_ONLY_NAMES = new Set([
  1005, 1007, 1008, 1020, 1044, 1045, 1046, 1048, 1049, 1050, 1051, 1052, 1054, 1055, 1059, 1060, 1061, 1064, 1066,
  1067, 1072, 1091, 1093, 1109, 1110, 1130, 1142, 1143, 1146, 1153, 1170, 1193, 1216, 1217, 1235, 1263, 1264, 1265,
  1267, 1305, 1021, 1025, 1056, 1063, 1068, 1074, 1075, 1102, 1103, 1111, 1113, 1136, 1140, 1166, 1167, 1176, 1226,
  1227, 1239, 1248, 1271, 1288, 1304, 1347, 1348, 1353, 1356, 1359, 1363, 1369, 1370, 1393, 1394, 1395, 1442, 1449,
  1471, 1822, 1824, 1828, 1830, 3105, 3780, 1364, 1406, 1451, 1452, 1553, 1644, 1698, 1826, 3730, 3819, 4025,
]);

/** Errors that hold no value, and that a setting of the server's cures. */
const ADVICE = new Map([
  [1038, "Raise sort_buffer_size, or sort fewer or narrower columns."],
  [1461, "Raise max_prepared_stmt_count, or lower the statement_cache_size of the programs that use this server."],
  [3159, "Add sslmode=verify-full, or sslmode=require, to the URL."],
]);

/** MySQL 8 closes an idle connection with this number, which on MariaDB is an error about triggers. */
const IDLE_TOO_LONG = 4031;

/** Any failure at COMMIT. Its text holds the storage engine's own number, which is 149 for a deadlock. */
const FAILED_COMMIT = 1180;
/** Any statement that one of the server's options forbids. */
const FORBIDDEN_BY_OPTION = 1290;
const READ_ONLY = [1792, 1836];
const STILL_REFERRED_TO = [1217, 1451];

/** The name of the column follows the value, and stays. */
function withoutValue(text: string): string {
  const [, start = text, place = ""] = /^(.*)( for column (?:'\w+'|`\w+`(?:\.`\w+`)*) at row \d+)$/s.exec(text) ?? [];
  return withoutQuotedText(start) + place;
}

function kindOf(errno: number, text: string): ErrorKind {
  if (errno === FAILED_COMMIT && /\b149\b/.test(text)) return "deadlock";
  return KINDS.get(errno) ?? "other";
}

/** Says what an error means, for any MySQL or MariaDB driver that puts the server's error number in `errno`. */
export function classifyMysqlError(error: unknown): ErrorDiagnosis {
  const fields = Object(error) as { errno?: number; code?: string; fatal?: boolean; message?: string };
  const errno = fields.errno ?? 0;
  const text = String(fields.message ?? error) || String(fields.code);
  const lost = fields.fatal === true || (errno === IDLE_TOO_LONG && text.includes("inactivity"));
  const kind = lost ? "disconnect" : kindOf(errno, text);
  if (fields.code === "PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED") {
    const remedy = "Use TLS (sslmode=require), or give serverPublicKey or allowPublicKeyRetrieval=true.";
    return { kind, message: `The server's login method cannot send a password over this connection. ${remedy}` };
  }
  if (kind === "unique") {
    // MySQL 8 puts the table's name before the key's.
    const constraint = /.* for key '(?:[^'.]*\.)?([^']*)'$/s.exec(text)?.[1];
    return {
      kind,
      constraint,
      ...placeOf(kind, text, constraint),
      message: `Duplicate entry${constraint === undefined ? "" : ` for key '${constraint}'`}`,
    };
  }
  const column = /(?:^Column|^Field|.* for column) (?:`[^`]*`\.)*['`]([^'`]*)['`]/s.exec(text)?.[1];
  const advice = ADVICE.get(errno);
  if (advice !== undefined) return { kind, message: `${text}. ${advice}` };
  const constraint = kind === "foreignKey" || kind === "check" ? /constraint ['`]([^'`]*)/i.exec(text)?.[1] : undefined;
  const hidden = errno > 0 && !QUOTES_ONLY_NAMES.has(errno);
  return {
    kind,
    message: hidden ? withoutValue(text) : text,
    constraint,
    ...placeOf(kind, text, constraint, STILL_REFERRED_TO.includes(errno)),
    column: kind === "notNull" || kind === "data" ? column : undefined,
    transactionLost: kind === "deadlock" || kind === "serialization" || kind === "disconnect",
    readOnly: READ_ONLY.includes(errno) || (errno === FORBIDDEN_BY_OPTION && /read[-_]only/.test(text)) || undefined,
  };
}
