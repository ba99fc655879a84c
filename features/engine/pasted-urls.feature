Feature: URLs as people paste them

  A URL is taken as a hosting service or another library prints it. Each of its options is honoured, or else refused
  with what to write in its place. Nothing here connects to a server.

  Scenario Outline: The URL that <source> prints is taken
    Then `createEngine('<given>').url.host` is `"db.invalid"`

    Examples:
      | source                     | given                                                                                     |
      | Neon                       | postgresql://u:p@db.invalid/d?sslmode=require&channel_binding=require&options=endpoint%3Da |
      | Supabase                   | postgres://postgres.a:p@db.invalid:6543/postgres?sslmode=require&supa=base-pooler.x       |
      | PlanetScale for PostgreSQL | postgresql://u:p@db.invalid/d?sslmode=verify-full&sslrootcert=system&sslnegotiation=direct |
      | PlanetScale for mysql2     | mysql://u:p@db.invalid/d?ssl={"rejectUnauthorized":true}                                  |
      | PlanetScale for Prisma     | mysql://u:p@db.invalid/d?sslaccept=strict                                                 |
      | Heroku for PostgreSQL      | postgres://u:p@db.invalid:5432/d?sslmode=no-verify                                        |
      | Heroku for MySQL           | mysql://u:p@db.invalid/d?reconnect=true                                                   |
      | Prisma                     | postgresql://u:p@db.invalid/d?schema=public&pgbouncer=true&connection_limit=1&pool_timeout=0 |

  Scenario Outline: The SQLite URL <given> names <path>
    Then `createEngine("<given>").url` matches `{ scheme: "sqlite", database: "<path>" }`

    Examples:
      | given                      | path        |
      | file:./dev.db              | ./dev.db    |
      | file:../dev.db?mode=ro     | ../dev.db   |
      | file:/data/a.db            | /data/a.db  |
      | file:///data/a%20b.db      | /data/a b.db |
      | file://localhost/data/a.db | /data/a.db  |
      | file::memory:              | :memory:    |
      | sqlite::memory:            | :memory:    |
      | sqlite:dev.db              | dev.db      |
      | sqlite:///dev.db           | dev.db      |

  Scenario: Quotes and spaces around a URL are dropped
    When I run `[' "mysql://u:p@h/d"\n', "'mysql://u:p@h/d' ", "\tmysql://u:p@h/d\r\n"].map((each) => String(parseUrl(each)))`
    Then the result is `["mysql://u:***@h/d", "mysql://u:***@h/d", "mysql://u:***@h/d"]`

  Scenario: A URL object means what its own parts say
    Given given is `new URL("postgresql://u@db.invalid/d")`
    When I run:
      """js
      given.password = "p@ss/word";
      given.searchParams.set("options", "-c work_mem=1MB");
      return createEngine(given).url;
      """
    Then the result matches `{ password: "p@ss/word", query: { options: "-c work_mem=1MB" } }`
    And `parseUrl(new URL("file:///data/a b.db")).database` is `"/data/a b.db"`
    And `parseUrl(new URL("sqlite:////data/é.db")).database` is `"/data/é.db"`

  @requires:builtInSqlite
  Scenario: Prisma's connection_limit and pool_timeout size the pool, unless the engine's own options do
    Given limited is `createEngine("file::memory:?connection_limit=1&pool_timeout=60", { poolTimeout: 20 })`
    When I run `await connect(limited)`
    Then `limited.connect()` fails with PoolTimeoutError
    And `createEngine("file::memory:?connection_limit=1", { pool: "null" })` fails with ArgumentError saying "poolSize"

  Scenario: A file that must exist is not created
    Then `createEngine("file:" + tempPath("none.db") + "?mode=rw").connect()` fails with ConnectError

  Scenario: A private key among a URL's TLS options is never printed
    Then `String(parseUrl('mysql://h/d?ssl={"key":"hunter2"}'))` is `"mysql://h/d?ssl=***"`

  Scenario Outline: The URL <given> is refused with what to write
    Then `createEngine("<given>")` fails with ArgumentError saying "<advice>"

    Examples:
      | given                                               | advice                      |
      | jdbc:postgresql://h/d                               | Leave out the jdbc:         |
      | psql 'postgresql://h/d'                             | Give only the URL           |
      | DATABASE_URL='postgresql://h/d'                     | name of the variable        |
      | host=h dbname=d                                     | scheme://                   |
      | ./dev.db                                            | sqlite:///app.db            |
      | file://dev.db                                       | file:./app.db               |
      | mysql2://h/d                                        | Write mysql://              |
      | postgresql://h/d?sslMode=require                    | Write sslmode               |
      | postgresql://h/d?currentSchema=a                    | Write search_path           |
      | postgresql://h/d?sslmode=require&sslrootcert=system | verify-full                 |
      | postgresql://h/d?sslnegotiation=direct              | sslmode=require             |
      | mysql://h/d?ssl-ca=a.pem                            | Write sslrootcert           |
      | mysql://h/d?connectionLimit=5                       | Write connection_limit      |
      | file:a.db?journal_mode=off                          | Write journal_mode=memory   |

  Scenario: A journal mode that a database in memory cannot have is warned of
    When I run `createEngine("sqlite://?journal_mode=wal")`
    Then a warning says "needs a file"
