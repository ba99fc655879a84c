Feature: Creating an engine
  An engine is made from a URL, whose scheme chooses the dialect. Making one checks the URL and the options, and opens
  nothing.

  @ENG-01
  Scenario: A URL is read into its parts, and never printed with its password
    When I run `parseUrl("postgresql://scott:p%40ss%2Fword@db.example:5433/shop?application_name=till")`
    Then the result matches:
      """js
      ({
        scheme: "postgresql", username: "scott", password: "p@ss/word", host: "db.example", port: 5433,
        database: "shop", query: { application_name: "till" },
      })
      """
    And `String(result)` is `"postgresql://scott:***@db.example:5433/shop?application_name=till"`
    And `JSON.stringify(createEngine(result).url)` is `JSON.stringify(String(result))`

  @ENG-02
  Scenario: An unknown dialect, an unreadable URL and an unknown option are refused
    Then `createEngine("nosuch://localhost/db")` fails with ArgumentError saying "nosuch ... sqlite"
    And `createEngine("not a url")` fails with ArgumentError saying "scheme://"
    And `createEngine(url, untyped({ poolSise: 3 }))` fails with ArgumentError saying "poolSise ... poolSize"
    And `createEngine(url, { connectArgs: { nosuch: 1 } })` fails with ArgumentError saying "nosuch"
    And `createEngine(url, { poolSize: 0 })` fails with ArgumentError saying "size"
    And `createEngine(url, { pool: "null", poolSize: 3 })` fails with ArgumentError saying "poolSize does not apply"
    And `createEngine(url, untyped({ isolationLevel: "snapshot" }))` fails with ArgumentError saying "serializable"
    And `createEngine(url, { statementTimeout: NaN })` fails with ArgumentError saying "milliseconds"

  @ENG-02
  Scenario: The common spellings of a scheme are accepted
    Then `createEngine("postgres://localhost/db").dialect.name` is `"postgresql"`
    And `createEngine("postgresql+psycopg://localhost/db").dialect.name` is `"postgresql"`
    And `createEngine("mariadb://localhost/db").dialect.name` is `"mysql"`

  @ENG-03 @requires:builtInSqlite
  Scenario: Nothing is opened or created until a connection is needed
    Given fs is `process.getBuiltinModule("node:fs")`
    And path is `tempPath("late.db")`
    When late is `createEngine("sqlite:///" + path)`
    Then `fs.existsSync(path)` is `false`
    When I run `await connect(late)`
    Then `fs.existsSync(path)` is `true`

  @ENG-04 @requires:builtInSqlite
  Scenario Outline: A driver option reaches the driver from <place>
    Given other is `createEngine("sqlite://<query>", { connectArgs: <connectArgs> })`
    When I run `(await other.execute(text("PRAGMA foreign_keys"))).scalar()`
    Then the result is `<enforced>`

    Examples:
      | place                   | query               | connectArgs             | enforced |
      | its default             |                     | {}                      | 1        |
      | the URL                 | ?foreign_keys=false | {}                      | 0        |
      | connectArgs             |                     | { foreign_keys: false } | 0        |
      | connectArgs, which wins | ?foreign_keys=false | { foreign_keys: true }  | 1        |

  @ENG-05 @requires:builtInSqlite
  Scenario: Connections are opened through a replacement driver module
    Given I run:
      """js
      const Usual = untyped((await connect(createEngine("sqlite://"))).raw.driverConnection).constructor;
      function Replacement(/** @type {unknown[]} */ ...given) {
        const database = new Usual(...given);
        database.exec("CREATE TEMP VIEW opened_by AS SELECT 'the replacement'");
        return database;
      }
      """
    When I run `(await createEngine("sqlite://", { driver: Replacement }).execute(text("SELECT * FROM opened_by"))).scalar()`
    Then the result is `"the replacement"`

  @ENG-30
  Scenario: The built-in dialects are listed, and each reports how it binds and counts
    When I run `listDialects().filter(({ name }) => ["sqlite", "postgresql", "mysql"].includes(name))`
    Then the result lists in any order:
      | name       | parameterStyle | positional | reliableRowCounts |
      | sqlite     | question       | true       | true              |
      | postgresql | numbered       | false      | true              |
      | mysql      | question       | true       | true              |
    And `describeDialect(engine.dialect)` matches `{ name: engine.dialect.name, parameterStyle: engine.flavor.parameterStyle }`

  @ENG-31
  Scenario Outline: The descriptor of <name> is enough to build a connection form
    When I run `listDialects().find(({ name }) => name === "<name>")`
    Then the result matches `{ description: /<product>/, connectArgs: { <option>: /\w+ \w+/ } }`
    And `Object.values(result.connectArgs).filter((description) => !description)` is `[]`

    Examples:
      | name       | product    | option           |
      | sqlite     | SQLite     | busy_timeout     |
      | postgresql | PostgreSQL | application_name |
      | mysql      | MariaDB    | socketPath       |

  @ENG-32
  Scenario: A dialect registered under a new name runs statements in its own way
    Given I run:
      """js
      const received = untyped([]);
      const nothing = () => {};
      const unregister = registerDialect({
        ...sqliteDialect,
        name: "parrot",
        createDriver: () => ({
          connect: async () => ({
            raw: null, serverVersion: "1", alive: true,
            begin: nothing, commit: nothing, rollback: nothing, close: nothing,
            execute(sql, parameters) {
              received.push([sql, parameters]);
              return { columns: ["said"], rows: [[parameters[0]]], rowCount: 1 };
            },
          }),
        }),
      });
      """
    When I run:
      """js
      try {
        return (await createEngine("parrot://").execute(sql`SELECT ${"hello"}`)).one().said;
      } finally {
        unregister();
      }
      """
    Then the result is `"hello"`
    And `received` is `[["SELECT ?", ["hello"]]]`
    And `createEngine("parrot://")` fails with ArgumentError saying "no dialect"
