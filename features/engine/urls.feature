Feature: Reading and printing URLs, and finding their dialect

  A URL is read into parts and printed again without loss. What cannot be read is refused with what to write, and a scheme
  leads to the dialect that was registered last under it.

  Background:
    Given reason is `async (given) => (await caught(() => parseUrl(given))).message.replace("The database URL cannot be read. ", "")`

  Scenario: A URL prints as it was read, in its tidy form
    Given same is `["mysql://", "mysql+own.1://u@h", "mysql://h:1,g/d%2Fe?a=1&b=", "mysql://[fe80:db8::1.2.3.4]:65535", "mysql://[::]", "mysql://x%3A1%3A1", "mysql://1%3A1%3Ax", "sqlite://", "sqlite:///a b/c%.db?mode=ro", "mysql://h?ssl=true&name=key"]`
    Then `same.map((one) => String(parseUrl(one)))` is `same`
    And `["MySQL+OWN://@h/?&a=1&", ` " mysql://h " `, "sqlite://:memory:", "sqlite:///a.db ?mode=ro", "SQLite+own:a//", "mysql://u:@h"].map((one) => JSON.stringify(parseUrl(one)).slice(1, -1))` is:
      """js
      ["mysql+own://h?a=1", "mysql://h", "sqlite:///:memory:", "sqlite:///a.db?mode=ro", "sqlite+own:///a//", "mysql://u:***@h"]
      """
    And `parseUrl("mysql://u@x:p:q@h")` matches `{ username: "u@x", password: "p:q", host: "h", port: undefined, database: undefined }`
    And `parseUrl("mysql://h:1/")` matches `{ username: undefined, password: undefined, database: undefined, driver: undefined }`
    And `[String(new DatabaseUrl({ scheme: "X", host: "h", database: "a/b" })), new DatabaseUrl({ scheme: "x", host: "h" }).hosts, String(parseUrl("sqlite:///a").with({ database: "b/c" }))]` is `["x://h/a%2Fb", [{ host: "h", port: undefined }], "sqlite:///b/c"]`
    And `[parseUrl("mysql://h?sslpassword=a&my_Secret=b").toString({}), DatabaseUrl.parse("x:a.db", "file").database, DatabaseUrl.parse("file:///a.db", "file").database]` is `["mysql://h?sslpassword=***&my_Secret=***", "a.db", "a.db"]`
    And `["file://localhost/a%20b.db", "file:///c:/a.db", "file:a/c:/b", "file:a//localhost/b", new URL("file:///a.db?x=1+2"), new URL("sqlite+own:///a%20b.db"), new URL("mysql://h/a%2520b")].map((one) => parseUrl(one).database)` is:
      """js
      ["/a b.db", "c:/a.db", "a/c:/b", "a//localhost/b", "/a.db", "a b.db", "a%20b"]
      """
    And `createEngine("novel:a.db", { dialect: sqliteDialect }).url.database` is `"a.db"`
    And `[parseUrl(new URL("file:///a.db?x=1+2")).query.x, createEngine(parseUrl("mysql://h/d")).url.host]` is `["1 2", "h"]`

  Scenario: A URL that cannot be read is refused with the reason that fits it
    Then `await Promise.all(["mysql://h:x", "mysql://x[::1]", "mysql://h:123456", "mysql://h g", "mysql://[::1]x", "mysql://[x::1]", "mysql://[::x]"].map(reason))` matches `Array(7).fill(/^After the user must come host or host:port/)`
    And `await Promise.all(["mysql://h#", "mysql://h/d@", "mysql://h/\ud800", "mysql://h,", "sqlite://a/b", "file:", "file://host/a", "file:a%3Fb", "file:a%", untyped(5)].map(reason))` matches:
      """js
      [/^Percent-encode/, /^Percent-encode/, /control character/, /empty entry/, /three slashes.*for an absolute one/, /^Write file:\.\/app\.db/, /^Write file:\.\/app\.db/, /cannot hold a \?/, /as %25/, /must be a string or a URL, not a number/]
      """
    And `await Promise.all(["", "JDBC:mysql://h", "psql  mysql://h", "export  DB_URL = 'mysql+x://h'", "URL=file:./a", "host=h port=1", "'mysql://h", ":memory:", "data/app.sqlite", "a.sqlite3", "../app", "/app"].map(reason))` matches:
      """js
      [/^It is empty/, /jdbc:/, /^It is a command/, /name of the variable/, /name of the variable/, /^A list of name=value/, /quotation mark/, /in memory/, ...Array(4).fill(/^For a file/)]
      """
    And `await Promise.all(["x jdbc:", "run psql h", "mysqld", "?a=b:/", "a'", "x:memory:", ":memory:x", "a.dbx", "u@a.db", "a/b", "1 sqlite:a", "mysql:h"].map(reason))` matches `Array(12).fill(/^It must look like scheme:\/\/user:password@host:port\/database\.$/)`
    And `await Promise.all(["mysql2", "sqlite3", "pg", "pgsql", "psql", "postgis", "prisma", "novel"].map((scheme) => caught(() => createEngine(scheme + "://h"))))` matches:
      """js
      [/Write mysql:/, /Write sqlite:/, ...Array(4).fill(/Write postgresql:/), /direct URL/, /"novel".*registerDialect\(\)/].map((message) => ({ message }))
      """

  Scenario: The dialect that was registered last serves a scheme, until it is removed
    Given named is `(description, more) => ({ ...sqliteDialect, name: "novel", description, ...more })`
    And serving is `(scheme) => Promise.resolve().then(() => createEngine(scheme + "://").dialect.description).catch(() => "none")`
    When I run:
      """js
      const removers = [named("first", { urlStyle: "server", aliases: ["older"] }), named("second", { urlStyle: "server" }), named("third"), named("own", { name: "novel+own" }), named("only", { name: "lone+own" })].map(registerDialect);
      const seen = [await serving("older"), await serving("novel+own"), await serving("novel+other"), parseUrl("novel:a.db").database, parseUrl("lone+own:a.db").database];
      const listed = listDialects().filter(({ name }) => name === "novel").map(({ description }) => description);
      for (const at of [2, 2, 0, 1]) removers[at](), seen.push(await serving("novel"));
      for (const remove of removers) remove();
      return [seen, listed];
      """
    Then the result is `[["first", "own", "third", "a.db", "a.db", "second", "second", "second", "none"], ["third", "first"]]`
    And `listDialects().some(({ name }) => /novel|lone/.test(name))` is `false`
    And `describeDialect(named("a", { connectArgs: undefined }))` matches `{ aliases: [], positional: true }`
    And `await Promise.all([null, "x", named("", { flavor: null }), named("", { introspector: 1 }), named("", { createDriver: {} }), named("", { classifyError: undefined })].map((one) => caught(() => registerDialect(untyped(one)))))` matches:
      """js
      [/must be an object, not null/, /not a string/, /the object "flavor"/, /the object "introspector"/, /the function "createDriver"/, /the function "classifyError"/].map((message) => ({ message }))
      """
    And `await Promise.all(["Novel", "1a", "a b", "a+", "a+b+c", ["a"]].map((alias) => caught(() => registerDialect(named("", { aliases: [alias] })))))` matches `Array(6).fill({ message: /URL schemes in lower case/ })`
