Feature: What verify makes of an introspector's descriptions

  Verify compares the history with what the dialect's introspector describes. It takes any server's spelling of an
  expression for the same expression, and names each difference that it can be sure of. The descriptions here are
  written out, so no server is needed.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const int = t.integer(), raw = (words) => untyped(sql)(Object.assign([words], { raw: [words] }));
      const column = (name, more = {}) => ({ name, type: { kind: "integer", native: "integer" }, nullable: false, ...more });
      const described = (more = {}) => ({ name: "a", kind: "table", schema: "app", columns: [column("n"), column("m")], foreignKeys: [], uniqueConstraints: [], checkConstraints: [], indexes: [], ...more });
      // What verify says where the ledger holds a migration of these operations, and the introspector gives these tables.
      const verified = async (operations, tables, more = {}, { flavor, migrations } = postgresqlDialect) => {
        const rows = [];
        const execute = () => ({ columns: ["name", "position", "format", "state", "checksum", "progress", "applied_at"], rows, rowCount: 0 });
        const createDriver = (address, options) => ({ connect: async () => ({ ...(await pretend.createDriver(address, options).connect()), execute }) });
        const within = async (_query, schema) => tables.filter((one) => one.schema === schema);
        const listTables = async (query, schema) => [{ name: "alkahest_migrations", kind: "table" }, ...(await within(query, schema))];
        const introspector = untyped({ naming: async () => ({ defaultSchema: "app" }), listTables, describeTables: within, sequences: async () => [], schemaNames: async () => [], ...more });
        const pretended = createEngine("pretend://a", { dialect: { ...pretend, flavor, createDriver, introspector, migrations } });
        const history = { migrations: [migration({ name: "first", operations })] };
        rows.push(["first", 1, 1, "applied", /'(\w{32})'/.exec(await pendingSql(pretended, history))[1], null, "2024-01-01 00:00:00"]);
        return (await verify(pretended, history)).map(({ kind, subject, message }) => `${kind} ${subject}: ${message.replaceAll('"', "")}`);
      };
      const keyed = (constraints, live, dialect) => verified([op.createTable("a", { n: int, m: int }, { constraints })], [described(live)], {}, dialect);
      const typed = (type, live, dialect) => verified([op.createTable("a", { n: type })], [described({ columns: [column("n", live)] })], {}, dialect);
      // The lines "ours ~ theirs" that verify takes for one expression, and those that it does not. ´ is a backtick.
      const judged = async (lines, differences) => {
        const all = lines.trim().split(/\n\s*/), found = await Promise.all(all.map((line) => differences(...line.replaceAll("´", "`").split(" ~ "))));
        return { alike: all.filter((_, at) => found[at].length === 0), unlike: all.filter((_, at) => found[at].length > 0) };
      };
      const checks = (lines) => judged(lines, (ours, expression) => keyed([check(raw(ours))], { checkConstraints: [{ expression }] }));
      const defaults = (lines) => judged(lines, (ours, theirs) => typed(int.serverDefault(raw(ours)), { default: theirs }));
      """

  Scenario: A check is the same however a server has respelled it
    When I run:
      """js
      await checks(String.raw`
        n > 1 ~ (("N")::numeric(5, 2) > (1.0)::double precision)
        n > 1.5 ~ n > '1.50'
        n > 1e3 ~ n > 1000
        n > 2 ~ n > +2
        n > -2 ~ n > '-2'::integer
        n > -2 ~ n > -(2)
        n > -0 ~ n > 0
        n + m > 2 ~ m + n > 2
        n * m > 2 ~ m * n > 2
        n + m * 2 > 3 ~ ((n + (m * 2)) > 3)
        n - m - 2 > 3 ~ ((n - m) - 2) > 3
        n - m / 2 > 3 ~ (n - (m / 2)) > 3
        n % 2 = 3 ~ n MOD 2 = 3
        n % 2 = 3 ~ mod(n, 2) = 3
        n + m div 2 = 3 ~ n + (m DIV 2) = 3
        n + 2 >= m ~ a.n + 2 >= a.m
        n + 2 <= m ~ "a"."n" + 2 <= "a"."m"
        n + 2 > m ~ cast(n as decimal(9, 3)) + 2 > m
        n + 2 > m ~ convert(n using m) + 2 > m
        n + 2 > 3 ~ n + _utf8mb4'2' > 3
        n[2] + m > 3 ~ (n[2]) + m > 3
        n || m > 'a' ~ concat(n, m) > 'a'
        n || m > 'a' ~ concat(m, n, n) > 'a'
        n || 'b' > 'a' ~ concat(n, 'b') > 'a'
        'b' || n > 'a' ~ concat('b', n) > 'a'
        n || m + 2 > 'a' ~ (n || (m + 2)) > 'a'
        CASE WHEN n = 2 THEN m END + 3 = 4 ~ (CASE WHEN (n = 2) THEN m ELSE NULL END + 3) = 4
        n IN (2, 3) ~ n = ANY (ARRAY[3, 2])
        n IN (2, 3) ~ n = 2 OR n = 3
        n NOT IN (2, 3) ~ n <> ALL (ARRAY[2, 3])
        n BETWEEN 2 AND 3 ~ n >= 2 AND n <= 3
        n NOT BETWEEN 2 AND 3 ~ n < 2 OR n > 3
        NOT (n > 2) ~ n <= 2
        n <= 2 ~ !(n > 2)
        NOT (n = 2 AND m = 3) ~ n <> 2 OR m <> 3
        n IS DISTINCT FROM 2 ~ NOT (n <=> 2)
        n <> 2 ~ n != 2
        n IS NOT NULL ~ n NOTNULL
        n LIKE 'a%' ESCAPE '/' ~ n ~~ like_escape('a%'::text, '/'::text)
        n NOT LIKE 'a%' ~ n !~~ 'a%'
        n = 'it''s' ~ n = 'it\'s'
        n = 'a b' ~ n = 'a\nb'
        n = 'é' ~ n = '?'
        n = '{"b": 2, "a": 3}' ~ n = '{"a":3,"b":2}'
        n = '10:00:00.500' ~ n = '10:00:00.5'
        n = '2024-01-01 10:00:00.000' ~ n = '2024-01-01 10:00:00+00'::timestamp with time zone
        n = true ~ n = 1
        n > true ~ n > 1
        n > false ~ n > 0
        n AND m ~ n <> 0 AND 0 <> m
        n AND m > 2 ~ "n" <> 0 AND m > 2
        n AND m > 2 ~ 0 <> "n" AND m > 2
        lower(n) = upper(m) ~ lcase(n) = ucase(m)
        length(n) = ceil(m) ~ char_length(n) = ceiling(m)
        coalesce(n, m) = 2 ~ ifnull(n, m) = 2
        n = 'lower(' ~ n = 'lower ('
        n + interval '2' day > m ~ date_add(n, interval 2 day) > m
        n & 2 + m = 3 ~ (n & 2) + m = 3
        n > 12.50 ~ n > 12.5
        n > 0.5 ~ n > '.50'
        n = 120 ~ n = '+120.00'
        n > 9007199254740993 ~ n > '9007199254740993.00'
        n = 9007199254740993 ~ n = '+9007199254740993.'
        n > 1.5e-10 ~ n > '0.00000000015'
        n > 1e+21 ~ n > 1E21
        n + 1e10 = m ~ n + 10000000000 = m
        n + 1.5e+10 = m ~ n + '15e9' = m
        n + 12.25 = m ~ n + '12.250' = m
        n + -2 = m ~ n + '-2'::integer = m
        n + 2 = m ~ n + +2 = m
        n * -0 = m ~ n * 0 = m
        n * 0.5 = m ~ n * '.5' = m
        n + 2 = m ~ n + 2::numeric(10, 2)[] = m
        n + 2 = m ~ n + 2:: "my type" = m
        n + 2 = m ~ n + 2::app.kind(5) = m
        n + 2 = m ~ n + 2::character varying(15) = m
        n = '10:00' ~ n = '10:00'::time(3) without time zone
        n = 2 ~ n::m = 2
        n = 2 ~ n::"m" = 2
        n = 2 ~ cast(n as char(15)) = 2
        f(n, 2) ~ f2(n, 2, "3", ´45´, x6, 7y)
        n = '10:00:00.120' ~ n = '10:00:00.12'
        n = '[2, "a"]' ~ n = '[2,a]'
        n LIKE 'a' ~ n LIKE 'a' escape  _utf8mb4 '/'
        n LIKE 'a' ~ n LIKE 'a' escape _utf8mb4'/'
        n LIKE 'a' ~ n ~~ like_escape('a','/'::text)
        n ->> 'a' = 'b' ~ json_value(n, 'a') = 'b'
        n -> 'a' = 'b' ~ json_extract(n, 'a') = 'b'
        n @> m ~ json_contains(n, m)
        n < 2 AND m > 3 ~ m > 3 AND n < 2
        n - 2 = 3 AND m - 4 = 5 ~ m - 4 = 5 AND n - 2 = 3
        n > m ~ NOT (n <= m)
        n = 2 ~ NOT (n <> 2)
        n = 2 ~ !(n <> 2)
        NOT n ~ n = 0
        NOT n ~ (0)<>(n)
        f(n) ~ 0<>f(n)
        f(n) ~ f(n)<>((0))
        f(n) ~ f(n)  <>  0
        f(n) ~ 0  <> f(n)
        (n,m)<>(2,3) ~ n <> 2 OR m <> 3
        (n, m)  !=  (2, 3) ~ n <> 2 OR m <> 3
        n = 'a' OR m = 'b' ~ n = 'a' || m = 'b'
        n AND m > 2 ~ 0 <> ´n´ AND m > 2
        n AND m > 2 ~ (´n´ <> 0) AND m > 2
        xy AND n > 2 ~ 0 <> ´xy´ AND n > 2
        xy AND n > 2 ~ ´xy´ <> 0 AND n > 2
        xy AND n > 2 ~ 0 <> "xy" AND n > 2
        xy AND n > 2 ~ "xy" <> 0 AND n > 2
        n + m = 2 ~ ´a´.´n´ + ´m´ = 2
        f(n + 2) * m = 3 ~ (n + 2) * m = 3
        n || m || 'b' > 'a' ~ concat(n, m, 'b') > 'a'
        f(x, 2) + n = 3 ~ 2 + n = 3
        f(2, n) + m = 2 ~ n + m = 2
        f(n, m) - 2 = 3 ~ g(m, n) - 2 = 3
        n + 'a' = m ~ n + date 'a' = m
        n + 'a' = m ~ n + timestamp  'a' = m
        n = 'a - b' ~ n = 'a-b'
        n = 'a(md5(' ~ n = 'a(md 5('
        n = 2 AND -m = 3 ~ -m = 3 AND n = 2
        n = 2 XOR -m = 3 ~ -m = 3 XOR n = 2
        n = 2 OR -m = 3 ~ -m = 3 OR n = 2
        CASE WHEN -n = 2 THEN -m ELSE -3 END = 4 ~ CASE WHEN (-n = 2) THEN (-m) ELSE (-3) END = 4
        n - m = 2 ~ datediff(n, m) = 2
        n - m = 2 ~ subdate_sub(n, m) = 2
        n + m = 2 ~ timestampadd(day, n, m) = 2
        n % m = 2 ~ mod (n, m) = 2
        n | m + 2 = 3 ~ (n | m) + 2 = 3
        n ^ m * 2 = 3 ~ (n ^ m) * 2 = 3
        abs(n) = 2 ~ "abs" (n) = 2
        length(n) = 2 ~ octet_length(n) = 2
        length(n) = 2 ~ character_length(n) = 2
        coalesce(n, 2) ~ nvl(n, 2)
        (n, m) <> (2, 3) ~ n <> 2 OR m <> 3
      `)
      """
    Then `result.unlike` is `[]`

  Scenario: A check that differs in a constant, an operator, a function or the order of its arithmetic is another
    When I run:
      """js
      const functions = ["lower", "upper", "length", "coalesce", "nullif", "least", "greatest", "abs", "round", "floor", "ceil", "sqrt", "replace", "reverse", "left", "right", "md5"];
      return checks(functions.map((name) => `${name}(n) = 2 ~ n = 2\n`).join("") + String.raw`
        n = 2 ~ m = 2
        n = 0 ~ n = 1
        n IN (0, 2) ~ n IN (2)
        n = true AND m = 2 ~ n = true AND m = 3
        n IS NULL OR f(m, 2) ~ n IS NULL OR f(m, 3)
        n = 9007199254740993 ~ n = 9007199254740992
        n = 1.5 ~ n = 1.25
        n IN (2, 34) ~ n IN (23, 4)
        n = 'ab' ~ n = 'ba'
        n = 'it''s' ~ n = 'its'
        n = '10:00:00.5' ~ n = '10:00:00.05'
        n = '2024-01-10' ~ n = '2024-01-01'
        n = -2 ~ n = 2
        -n = m ~ n = -m
        -n + m = 2 ~ -(n + m) = 2
        n - 2 = m ~ 2 - n = m
        n / m = 2 ~ m / n = 2
        n % m = 2 ~ n / m = 2
        n div m = 2 ~ m div n = 2
        n mod m = 2 ~ m mod n = 2
        n + 2 = m * 3 ~ n + 3 = m * 2
        n + 2 = m ~ n = m + 2
        n - m - 2 = 3 ~ n - (m - 2) = 3
        "n" - "m" = 2 ~ "m" - "n" = 2
        a.n - a.m = 2 ~ a.m - a.n = 2
        f(n) - f(m) = 2 ~ f(m) - f(n) = 2
        f(n, m) - n = 2 ~ n - f(n, m) = 2
        f(x, 2) - n = f(3) ~ f(x, 3) - n = f(2)
        f(2, n) - m = 3 ~ f(2, m) - n = 3
        (n + 2) * m = f(n) ~ (n + 2) * n = f(m)
        n - m = '#' ~ m - n = '#'
        n + '2' = m + '3' ~ n + '3' = m + '2'
        n + true = m + false ~ n + false = m + true
        CASE WHEN x THEN n END - m = 2 ~ CASE WHEN x THEN m END - n = 2
        n < m ~ m < n
        n <= m ~ m <= n
        n > m ~ m > n
        n >= m ~ m >= n
        n & 2 > m ~ n & 2 < m
        n & 2 > m AND n <> 3 ~ n & 2 >= m AND n <> 3
        n IS NOT NULL AND m > 2 ~ n IS NOT NULL AND m < 2
        n = 'not' AND m > 2 ~ n = 'not' AND m < 2
        n IS NULL ~ n IS NOT NULL
        n IN (2) ~ n NOT IN (2)
        n LIKE 'a' ~ n NOT LIKE 'a'
        n = 2 ~ n != 2
        n = 'in' AND m = 2 ~ n = 'in' OR m = 2
        n = 2 AND m = 3 ~ n = 2 AND "m" <> 0
        n = 12 ~ n = 13
        n = 123 ~ n = 124
        n = 1.25 ~ n = 1.26
        n = 12.5 ~ n = 13.5
        n = 1e10 ~ n = 1e11
        n = 1e-10 ~ n = 1e-11
        n = '1a' ~ n = '2a'
        n = 'a1' ~ n = 'a2'
        n = 'a:00.10' ~ n = 'a:00.1'
        n = '1:00.10a' ~ n = '1:00.1a'
        n = '10:00:00.105' ~ n = '10:00:00.15'
        n = '10:00:00+00:30' ~ n = '10:00:00:30'
        n = '1.2.3' ~ n = '12.3'
        n = '1 2' ~ n = '12 '
        n = 'a[bc' ~ n = 'a[cb'
        n = '[12]' ~ n = '[13]'
        n = 'a\b' ~ n = 'a\c'
        n = 'a-1' ~ n = 'a1'
        n = '-a' ~ n = 'a'
        n = 'a''b' AND m = 2 ~ n = 'a''b' AND m = 3
        n = 'a\'b' AND m = 2 ~ n = 'a\'b' AND m = 3
        n = '=' AND m = 0 ~ n = '=' AND m = 1
        n LIKE m || 0 ~ n LIKE m || 1
        n & 2 < m ~ n & 2 <= m
        n & 2 > m ~ n & 2 = m
        n & 2 > m AND n != 3 ~ n & 2 < m AND n != 3
        n -> 'a' > m ~ n -> 'a' < m
        n @> 'a' AND m > 2 ~ n @> 'a' AND m < 2
        n NOT  IN (2) ~ n IN (2)
        n NOT ILIKE 'a' ~ n ILIKE 'a'
        n !~~ 'a' ~ n ~~ 'a'
        n <> 0.5 ~ n = 0.5
        n <> 05 ~ n = 5
        n <> 10 ~ n = 10
        10 <> n ~ 10 = n
        n = 2 AND m > 0.5 ~ n = 2 AND "m" <> 0.5
        n - m = 'a#b' ~ m - n = 'a#b'
        n - m = "a#b" ~ m - n = "a#b"
        n - m = ´a#b´ ~ m - n = ´a#b´
        n - m = 'a' || 'b' ~ m - n = 'a' || 'b'
        ´n´ - ´m´ = 2 ~ ´m´ - ´n´ = 2
        n + 12 = m + 13 ~ n + 13 = m + 12
        n + 1.25 = m + 1.5 ~ n + 1.5 = m + 1.25
        n + .5 = m + .25 ~ n + .25 = m + .5
        n + 1e10 = m + 1e11 ~ n + 1e11 = m + 1e10
        n + 1e-10 = m + 1e-11 ~ n + 1e-11 = m + 1e-10
        n + _utf8'2' = m + _utf8'3' ~ n + _utf8'3' = m + _utf8'2'
        n + '-2' = m + 2 ~ n + 2 = m + '-2'
        f(n, m) - 2 = n - 3 ~ f(n, m) - 3 = n - 2
        f(n, m) - 2 = g(n, m) ~ f(n) - 2 = g(n, m)
        f(n, m) - 2 = g(n, m) ~ f(m) - 2 = g(n, m)
        (n || m) - 2 = g(n, m) ~ f(x) - 2 = g(n, m)
        (n + 2) * m = 3 ~ (n + 2) * m = 3 * x
        (n - 2) * (m - 3) - 4 = n ~ (n - 2) * (m - 3) - 4 = n - x
        (n + 2) * 3 = (n - 2) * 4 ~ (n + 2) * 4 = (n - 2) * 3
        n / 2 = m * 2 ~ n * 2 = m / 2
        n + 2 < m ~ n + 2 > m
        cast(n as x) - m = 2 ~ cast(m as x) - n = 2
        n[1] - m = 2 ~ m[1] - n = 2
      `);
      """
    Then `result.alike` is `[]`

  Scenario: A default is compared by its value, or by what it reads
    When I run:
      """js
      const same = await defaults(String.raw`
        1 ~ '1'::integer
        1 ~ ((1.00))
        1 ~ true
        0 ~ FALSE
        -1.5 ~ -(1.50)
        'a' ~ _utf8mb4'a'
        'a::b' ~ 'a::b'::character varying(5)
        NULL ~ NULL::integer
        now() ~ CURRENT_TIMESTAMP
        uuid() ~ gen_random_uuid()
        rand() ~ random()
        nextval('q') ~ NEXT VALUE FOR q
        f() ~ now()
        now() ~ f()
        1 + 1 ~ 2
        NULL ~ (null)
        (1) + (2) ~ 3
        1 + (2) ~ 3
        (1) + 2 ~ 3
        1 - -(2) ~ 3
        -(2) + 5 ~ 3
        'a' || 'b' ~ 'ab'
        f('a') ~ 'b'
        x || 'a' ~ 'b'
        NOT true ~ 0
        true AND false ~ 0
        'it''s' ~ 'it\'s'
        curdate() ~ utc_timestamp()
        curtime() ~ LOCALTIMESTAMP
        uuid_generate_v4() ~ uuid()
        2 ~ 1 + 1
      `);
      const other = await defaults(String.raw`
        1 ~ '2'::integer
        1 ~ ( (2) )
        1 ~ false
        0 ~ true
        1.5 ~ -(1.5)
        'a' ~ _utf8mb4'b'
        'a::b' ~ 'a::c'::text
        1 ~ NULL
        NULL ~ 1
        now() ~ uuid()
        uuid() ~ rand()
        rand() ~ nextval('q')
        nextval('q') ~ current_user
        current_user ~ current_date
        now() ~ 1
        1 ~ now()
        1 ~ '2' ::integer
        1 ~ ('2'::numeric)
        1 ~ (2)::numeric
        'ab' ~ 'cd'::character varying
        'ab::c' ~ 'ab::d'
        'a' ~ _utf8mb4 'b'
        'it''s' ~ 'its'
        'null' ~ NULL
        coalesce(NULL, 1) ~ NULL
        -12.5 ~ -(13.5)
        curdate() ~ 1
        curtime() ~ 1
        localtime ~ 1
        localtimestamp ~ 1
        utc_timestamp() ~ 1
        current_time ~ current_user
        current_timestamp ~ current_user
        uuid() ~ 1
        gen_uuid_v4() ~ 1
        rand() ~ 1
        random() ~ 1
        NEXT VALUE FOR q ~ 1
        current_user ~ 1
      `);
      """
    Then `[same.unlike, other.alike]` is `[[], []]`
    And `await typed(int.serverDefault(raw("NULL")), {})` is `[]`
    And `await typed(int, { default: "1", defaultOfType: true })` is `[]`
    And `await typed(t.binary().serverDefault(new Uint8Array([1])), { type: { native: "bytea" }, default: "'other'" })` is `[]`
    And `await typed(t.binary().serverDefault(new Uint8Array([1])), { type: { native: "bytea" } })` matches `[/^changed a: The column a.n has no default/]`

  Scenario: A column is compared in its numbering, its expression and its collation
    Given I run:
      """js
      const words = { type: { native: "text" } }, computed = { expression: "1 + 2", stored: true }, mysql = mysqlDialect;
      const long = { type: { native: "longtext" } };
      """
    Then `await typed(int, { type: { native: "int8" } })` is `["changed a: The column a.n is int8, and should be INTEGER."]`
    And `await typed(int.generated(), {})` is `["changed a: The column a.n is not numbered by the database."]`
    And `[await typed(int.generated(), { identity: "always" }), await typed(int.generated(), { default: "nextval('q')" }), await typed(int.generated().inherited(), {})]` is `[[], [], []]`
    And `await typed(int, { autoincrement: true }, sqliteDialect)` is `["unknown a: The column a.n has AUTOINCREMENT, which is not in the history."]`
    And `await typed(int, { autoincrement: true }, mysql)` is `[]`
    And `await typed(int, { computed, nullable: true })` is `["unknown a: The column a.n is computed as 1 + 2, and should not be."]`
    And `await typed(int.computed(raw("1 + 2")), {})` is `["changed a: The column a.n is not computed, and should be 1 + 2."]`
    And `await typed(int.computed(raw("1 + 3")), { computed })` is `["changed a: The column a.n is computed as 1 + 2, and should be 1 + 3."]`
    And `await typed(t.text(), { ...words, collation: "C" })` is `["unknown a: The column a.n has the collation C, which is not in the history."]`
    And `await typed(t.text().collate("D"), { ...words, collation: "C" })` is `["changed a: The column a.n has the collation C, and should have D."]`
    And `[await typed(t.text().collate("c"), { ...words, collation: "C" }), await typed(t.text().collate("Ab"), { ...words, collation: "aB" }), await typed(t.text().collate("C"), words)]` is `[[], [], []]`
    And `await typed(t.array(t.text()), { type: { native: "text[]" }, collation: "C" })` is `[]`
    And `await typed(t.native("text COLLATE x", "postgresql"), { ...words, collation: "x" })` is `[]`
    And `await typed(t.text().charset("latin1"), { ...long, collation: "latin1_bin" }, mysql)` is `[]`
    And `await typed(int.primaryKey(), { nullable: true })` is `["missing a: The primary key on (n) of a is missing."]`
    And `await keyed([], { columns: [column("n", { nullable: true }), column("m")], primaryKey: { columns: ["n"] } })` is `["unknown a: The primary key of a, on (n), is not in the history."]`
    And `await verified([op.createTable("a", { n: int, m: int }, { options: { postgresql: { unlogged: true } } })], [described({ options: { unlogged: true, rowSecurity: true, fillfactor: 70 } })])` is `["unknown a: The option rowSecurity of a is not in the history."]`

  Scenario: Keys are matched by their structure, and then by their names
    Given I run:
      """js
      const link = (more = {}) => ({ foreignKeys: [{ name: "x", columns: ["n"], referencedTable: "a", referencedColumns: ["m"], ...more }] });
      const refers = (options = {}) => [foreignKey(["n"], "a", ["m"], options)];
      const uniques = (...uniqueConstraints) => ({ uniqueConstraints });
      const kinds = async (found) => (await found).map((line) => line.split(" ")[0]).join();
      """
    Then `await keyed([primaryKey(["n", "m"])], { primaryKey: { columns: ["m", "n"] } })` is `["changed a: The primary key on (n, m) of a is not PRIMARY KEY (n, m), but on (m, n)."]`
    And `await keyed([unique(["n"])], uniques({ name: "x", columns: ["N"] }))` is `[]`
    And `await keyed([unique(["n"])], uniques({ name: "x", columns: ["n", "m"], include: ["p", "q"] }))` is `["missing a: The unique key on (n) of a is missing.", "unknown a: The unique key x of a, on (n, m) INCLUDE (p, q), is not in the history."]`
    And `await keyed([unique(["n"])], uniques({ columns: ["n"], nullsNotDistinct: true, deferrable: "deferred" }))` is `["changed a: The unique key on (n) of a is not UNIQUE (n), but on (n) NULLS NOT DISTINCT INITIALLY DEFERRED."]`
    And `await keyed([unique(["n"], { nullsNotDistinct: true, deferrable: "deferred" })], uniques({ columns: ["n"], nullsNotDistinct: true, deferrable: "deferred" }))` is `[]`
    And `await kinds(keyed([unique(["n"], { nullsNotDistinct: true })], uniques({ columns: ["n"] })))` is `"changed"`
    And `await kinds(keyed([unique(["n"], { name: "x" })], uniques({ name: "x", columns: ["m"] })))` is `"changed"`
    And `await kinds(keyed([unique(["n"])], uniques({ name: "uq_a_n", columns: ["m"] })))` is `"changed"`
    And `await keyed([unique(["n"], { name: "x" })], uniques({ name: "y", columns: ["n"] }, { name: "x", columns: ["n"] }))` is `["unknown a: The unique key y of a, on (n), is not in the history."]`
    And `await keyed([unique(["n"], { name: "x" })], uniques({ name: "x", columns: ["m"] }, { name: "y", columns: ["n"] }))` is `["unknown a: The unique key x of a, on (m), is not in the history."]`
    And `await keyed([check(raw("n > 2"))], { checkConstraints: [{ expression: "n  >\n3" }, { name: "k", expression: "m > 2" }] })` is `["changed a: The check on (n) of a is not CHECK (n > 2), but n > 3.", "unknown a: The check k of a, m > 2, is not in the history."]`
    And `await kinds(keyed([check(raw("n > 2"))], { checkConstraints: [{ expression: "m > 2" }] }))` is `"missing,unknown"`
    And `await keyed(refers({ onDelete: "restrict", onUpdate: "set null", deferrable: "deferred" }), link({ onUpdate: "set null", deferrable: "deferred" }))` is `[]`
    And `await keyed(refers(), link({ onDelete: "cascade", onUpdate: "set null", deferrable: "deferred" }))` matches `[/^changed a: The foreign key on \(n\) .*, but on \(n\) to a \(m\) ON DELETE CASCADE ON UPDATE SET NULL INITIALLY DEFERRED\.$/]`
    And `await Promise.all([{ onUpdate: "cascade" }, { deferrable: "deferred" }, { referencedColumns: ["n"] }, { referencedTable: "b" }, { columns: ["m"] }].map((more) => kinds(keyed(refers(), link(more)))))` is `["changed", "changed", "changed", "missing,unknown", "missing,unknown"]`
    And `await kinds(keyed(refers({ onDelete: "restrict" }), link({ onDelete: "cascade" })))` is `"changed"`
    And `await keyed([], link({ columns: ["n", "m"], referencedColumns: ["m", "n"] }))` is `["unknown a: The foreign key x of a, on (n, m) to a (m, n), is not in the history."]`

  Scenario: An index is known by its name, and compared in its parts, its condition and its method
    Given I run:
      """js
      const live = (more = {}) => ({ name: "i", unique: false, parts: [{ column: "n" }], ...more });
      const indexed = async (options, more, parts = untyped(["n"]), dialect) => (await keyed([index(parts, { name: "i", ...options })], { indexes: [live(more)] }, dialect)).join().replace(/^changed.*, but /, "");
      const prefixed = (prefix, length) => verified([op.createTable("a", { n: t.varchar(9) }, { constraints: [index([{ on: "n", prefix }], { name: "i" })] })], [described({ columns: [column("n", { type: { native: "varchar(9)" } })], indexes: [live({ parts: [{ column: "n", prefix: length }] })] })], {}, mysqlDialect);
      const link = { foreignKeys: [{ columns: ["n"], referencedTable: "a", referencedColumns: ["m"] }] }, refers = [foreignKey(["n"], "a", ["m"])];
      """
    Then `await indexed({}, { name: "j" })` is `"missing a: The index i of a is missing.,unknown a: The index j of a, on (n), is not in the history."`
    And `await indexed({}, { name: "j", unique: true })` matches `/^missing .*,unknown .*, unique on \(n\),/`
    And `await indexed({}, { valid: false })` is `"invalid, on (n)."`
    And `await indexed({}, { parts: [{ column: "n" }, { expression: "m + 1", descending: true }] })` is `"on (n, m + 1 DESC)."`
    And `await indexed({}, { using: "gin" })` is `"gin on (n)."`
    And `await indexed({}, { where: "m > 2" })` is `"on (n) where m > 2."`
    And `await indexed({ where: raw("m > 2") }, {})` is `"on (n)."`
    And `await indexed({ where: raw("m > 2") }, { where: "m > 3" })` is `"on (n) where m > 3."`
    And `await indexed({}, { nullsNotDistinct: true })` is `"on (n) NULLS NOT DISTINCT."`
    And `await indexed({ include: ["m"] }, { include: ["n"] })` is `"on (n) INCLUDE (n)."`
    And `await indexed({ using: "GIN", where: raw("m > 2"), include: ["m"], unique: true, nullsNotDistinct: true }, { using: "gin", where: "(m > 2)", include: ["m"], unique: true, nullsNotDistinct: true, valid: true })` is `""`
    And `[await indexed({ using: "btree_gin" }, {}), await indexed({ using: "myhash" }, {}), await indexed({ using: "rtree" }, { using: "BTREE" })]` is `["on (n).", "on (n).", ""]`
    And `await indexed({ using: "hash" }, { parts: [{ expression: "abs(n)" }] }, [raw("abs(n)")])` is `""`
    And `[await prefixed(3, 3), await prefixed(9, undefined), await prefixed(undefined, 5)]` is `[[], [], []]`
    And `[await prefixed(3, 4), await prefixed(3, undefined)]` matches `[[/but on \(n\(4\)\)\.$/], [/but on \(n\)\.$/]]`
    And `await keyed([exclude([["n", "="]], { name: "i" })], { exclusions: [live()] })` is `[]`
    And `await keyed([unique(["n"])], { uniqueConstraints: [{ name: "i", columns: ["n"] }], indexes: [live({ unique: true })] })` is `[]`
    And `await keyed([], { uniqueConstraints: [{ name: "i", columns: ["n"] }, { name: "j", columns: ["m"] }], indexes: [live({ unique: true })] })` matches `[/^unknown a: The unique key j/, /^unknown a: The index i/]`
    And `await keyed([check(raw("n > 2"), { name: "i" })], { checkConstraints: [{ name: "i", expression: "n > 2" }], indexes: [live()] })` matches `[/^unknown a: The index i/]`
    And `await keyed(refers, { ...link, indexes: [live()] })` matches `[/^unknown a: The index i/]`
    And `await keyed(refers, { ...link, indexes: [live(), live({ name: "j", unique: true }), live({ name: "k", parts: [{ column: "m" }] })] }, mysqlDialect)` matches `[/^unknown a: The index j/, /^unknown a: The index k/]`
    And `await keyed(refers, { ...link, indexes: [live()], checkConstraints: [{ name: "i", expression: "n > 2" }] }, mysqlDialect)` matches `[/^unknown a: The check i/]`
    And `await keyed([], { columns: [column("n", { identity: "byDefault" }), column("m")], indexes: [live()] }, mysqlDialect)` is `[]`
    And `await verified([op.createTable("p", { n: int, m: int }), op.createTable("a", { n: int, m: int }, { inherits: ["p"] })], [described({ name: "p" }), described({ indexes: [live()] })])` is `[]`

  Scenario: Views, objects and the members of an enum are looked for in each schema of the history
    Given I run:
      """js
      const view = [op.createTable("a", { n: int }, { view: "SELECT 1" })], plain = op.createTable("a", { n: int, m: int });
      const listing = (...objects) => ({ listObjects: async (_query, schema) => objects.filter((one) => (one.schema ?? "app") === schema) });
      const objects = ["schema", "sequence", "view", "materializedView", "function"].map((kind) => op.create(untyped({ kind, name: kind, ...(/iew|func/.test(kind) && { sql: "x" }) })));
      const mood = (type, dialect) => verified([op.createTable("a", { m: int, n: t.enum(["p", "q"], { native: "mood" }) })], [described({ columns: [column("m"), column("n", { type: { native: "mood", ...type } })] })], listing({ kind: "enum", name: "mood" }), dialect);
      """
    Then `await verified(view, [])` is `["missing a: The view a is missing."]`
    And `await verified(view, [described({ kind: "view", unreadable: "it is broken" })])` is `["changed a: The view a cannot be read: it is broken."]`
    And `await verified([plain], [described({ kind: "view" })])` is `["changed a: a is a view, and should not be."]`
    And `await verified([op.createTable("a", { n: int }, untyped({ view: { postgresql: null, sqlite: "SELECT 1" } }))], [])` is `[]`
    And `await verified(objects, [])` is `["missing schema: The schema schema is missing.", "missing sequence: The sequence sequence is missing.", "missing view: The view view is missing.", "missing materializedView: The materialized view materializedView is missing."]`
    And `(await verified(objects, [], listing())).at(-1)` is `"missing function: The function function is missing."`
    And `await verified([op.create({ kind: "statement", name: "s", table: "a", sql: "x" })], [], listing())` is `[]`
    And `await verified([], [], listing(...["trigger", "policy", "rule", "function"].map((kind) => ({ kind, name: "x", table: "a" }))))` is `["trigger", "policy", "rule"].map((kind) => "unknown a: The " + kind + " x on a is not in the history.")`
    And `await verified([plain, op.create({ kind: "trigger", name: "x", table: "a", sql: "x" })], [described()], listing({ kind: "trigger", name: "x", table: "a" }))` is `[]`
    And `await verified([op.createTable("a", { n: int, m: int }, { schema: "s" })], [described(), described({ schema: "s" }), described({ name: "b", schema: "s" })], listing({ kind: "rule", name: "x", table: "a", schema: "s" }))` is:
      """js
      [
        "unknown a: The table a is not in the history.",
        "unknown s.b: The table s.b is not in the history.",
        "unknown s.a: The rule x on s.a is not in the history.",
      ]
      """
    And `await verified([op.createTable("a", { n: int }, { virtual: "fts5(n)" }), op.create({ kind: "virtualTable", name: "b", sql: "fts5(n)" }), op.create({ kind: "view", name: "v", sql: "x" })], ["a", "a_data", "ab", "b_data", "v", "v_data"].map((name) => described({ name })), {}, sqliteDialect)` is:
      """js
      [
        "missing b: The virtual table b is missing.",
        "unknown ab: The table ab is not in the history.",
        "unknown v_data: The table v_data is not in the history.",
      ]
      """
    And `await mood({ kind: "enum", values: ["q", "p"] })` is `["changed mood: The enum mood has (q, p), and should have (p, q)."]`
    And `[await mood({ kind: "enum", values: ["p", "q"] }), await mood({ kind: "unknown" })]` is `[[], []]`
    And `await mood({ kind: "enum", values: ["p"] }, mysqlDialect)` matches `[/^changed a: The column a.n is mood/]`
    And `verified([], [], { naming: async () => ({}) })` fails with ArgumentError saying "The connection has no default schema"
    And `verified([], [], {}, pretend)` fails with UnsupportedError saying "The adapter for pretend has no migrations"
