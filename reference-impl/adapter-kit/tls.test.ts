import assert from "node:assert/strict";
import { test } from "node:test";
import { readMysqlSettings } from "../dialects/mysql/options.js";
import { readPostgresqlSettings } from "../dialects/postgresql/options.js";
import { DatabaseUrl } from "../engine/url.js";

for (const [name, read] of Object.entries({ postgresql: readPostgresqlSettings, mysql: readMysqlSettings })) {
  const settings = (query: string, connectArgs = {}) =>
    read(DatabaseUrl.parse(`${name}://ed:p%40ss@db.example:1234/shop?${query}`), { connectArgs, connectTimeout: 500 });

  test(`${name}: the URL becomes fields, and connectArgs win over its options`, () => {
    const { host, port, user, database } = settings("user=a", { user: "b" }).client;
    assert.deepEqual([host, port, user, database], ["db.example", 1234, "b", "shop"]);
  });

  test(`${name}: an unknown option is refused, without its value`, () => {
    for (const option of ["multipleStatements", "flags", "sslMode", "constructor", "query_timeout"]) {
      assert.throws(
        () => settings(`${option}=hunter2`),
        (error: Error) => error.message.includes(`no option "${option}"`) && !error.message.includes("hunter2"),
      );
    }
  });

  test(`${name}: each TLS mode has libpq's meaning`, async () => {
    const meaning = async (query: string, connectArgs = {}) => {
      const { tls } = settings(query, connectArgs);
      return tls && [tls.optional, (await tls.load()).rejectUnauthorized, tls.verifiesHost];
    };
    assert.equal(await meaning("sslmode=disable"), undefined);
    assert.equal(await meaning("ssl=false"), undefined);
    assert.deepEqual(await meaning("sslmode=prefer"), [true, false, false]);
    assert.deepEqual(await meaning("ssl-mode=REQUIRED"), [false, false, false]);
    assert.deepEqual(await meaning("sslmode=require", { ssl: { ca: "PEM" } }), [false, true, false]);
    assert.deepEqual(await meaning("sslmode=verify-ca", { ssl: { ca: "PEM" } }), [false, true, false]);
    await assert.rejects(meaning("sslmode=verify-ca"), /needs sslrootcert/);
    assert.deepEqual(await meaning("ssl-mode=VERIFY_IDENTITY"), [false, true, true]);
    assert.deepEqual(await meaning("ssl=true"), [false, true, true]);
    assert.deepEqual(await meaning("", { ssl: { ca: "PEM" } }), [false, true, true]);
    assert.deepEqual(await meaning("", { ssl: { rejectUnauthorized: false } }), [false, false, false]);
    await assert.rejects(meaning("sslrootcert=/no/such/file"), /"sslrootcert" names cannot be read/);
  });

  test(`${name}: TLS options that cannot all be honoured are refused`, () => {
    assert.throws(() => settings("sslmode=allow"), /must be one of/);
    assert.throws(() => settings("ssl=maybe"), /true or false/);
    for (const query of [
      "sslmode=require&ssl=false",
      "sslmode=disable&ssl=true",
      "sslmode=prefer&ssl=true",
      "sslmode=disable&sslrootcert=a.pem",
      "sslmode=require&ssl-mode=DISABLED",
    ]) {
      assert.throws(() => settings(query), /contradict/);
    }
    assert.throws(() => settings("sslmode=verify-full", { ssl: { rejectUnauthorized: false } }), /contradict/);
  });
}
