Feature: A method refuses more arguments than it takes

  JavaScript drops the arguments that a function does not take, so a second value or a second condition would be lost
  without a word. Each method refuses them by name. One that is async rejects, and any other throws.

  Background:
    Given the "users" models
    And I run:
      """js
      const refusal = async (/** @type {any} */ target, /** @type {any} */ name) => (await caught(() => target[name](1, 1, 1, 1, 1))).message;
      const words = ["no arguments", "one argument", "at most 2 arguments", "at most 3 arguments"];
      /** The methods that do not say so, given their names by how many arguments they take. */
      const silent = async (/** @type {any} */ target, /** @type {any} */ byCount, prefix = "") => {
        const found = [];
        for (const [count, names] of byCount.entries())
          for (const name of names.split(" ").filter(Boolean))
            if (!(await refusal(target, name)).startsWith(`${prefix}${name}() takes ${words[count]}, and was given 5.`)) found.push(name);
        return found;
      };
      """

  Scenario: Expressions, statements and declarations count their arguments
    Then `await silent(User.c.age, ["isNull isNotNull negated not asc desc", "eq ne lt in notIn plus minus times dividedBy quotient modulo label", "between like"])` is `[]`
    And `await silent(User.c.age.asc(), ["nullsFirst nullsLast"])` is `[]`
    And `await silent(User.c.addresses, ["", "any has contains ofType"])` is `[]`
    And `await silent(sql`1`, ["", "params columns"])` is `[]`
    And `await silent(func, ["now rank", "lower abs", "round lag lead", "substr"], "func.")` is `[]`
    And `await silent(select(User), ["distinct exists", "limit offset filterBy params", "join outerJoin slice"])` is `[]`
    And `await silent(User.table.alias(), ["", "alias", "join fullJoin"])` is `[]`
    And `await silent(insert(User), ["", "values params", "fromSelect"])` is `[]`
    And `await silent(update(User), ["", "filterBy params", "set"])` is `[]`
    And `await silent(deleteFrom(User), ["", "filterBy params", "filterIfDefined"])` is `[]`
    And `await silent(t.integer(), ["nullable optional version primaryKey unique index", "default", "references"])` is `[]`

  Scenario: Sessions, queries, connections and results count their arguments
    Then `await silent(session.query(User), ["all first one count stream plain", "get load page fromStatement", "update"])` is `[]`
    And `await silent(session, ["expireAll expungeAll flush", "add addAll delete expunge", "expire on", "refresh"])` is `[]`
    And `await silent(engine, ["rawConnection", "", "on"])` is `[]`
    And `await silent(await connect(), ["connect beginNested", "savepoint"])` is `[]`
    And `await silent(await engine.execute(select(User.c.id)), ["all first fetchOne one scalar scalarOne scalarOneOrNone", "scalars"])` is `[]`
    And `await untyped(session.query(User)).count(1).catch((/** @type {any} */ error) => error.code)` is `"ARGUMENT"`
    And `(() => { try { return untyped(User.c.age).eq(1, 2); } catch { return "thrown"; } })()` is `"thrown"`
    And `untyped(User.c.age).eq(true, true)` fails with ArgumentError saying "eq() takes one argument"
    And `Object.getOwnPropertyDescriptor(Expr.prototype, "eq")` matches `{ writable: true, configurable: true }`
