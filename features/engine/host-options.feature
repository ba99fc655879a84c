Feature: What each host's driver is given

  An engine makes a driver for each host, with a URL of that host alone, and keeps the options that choose among hosts to
  itself. A dialect that knows nothing of them keeps its own options of the same names.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const given = (address, options = {}, more = {}) => {
        const all = untyped([]);
        const createDriver = (url, { connectArgs }) => (all.push([String(url).slice(10), ...Object.entries(connectArgs).flat()].join(" ")), untyped({}));
        createEngine("pretend://" + address, { dialect: { ...pretend, ...more, createDriver }, ...options });
        return all;
      };
      """

  Scenario: The options that choose a host never reach a driver, and the others all do
    Then `given("a:1,b/d?x=1&target_session_attrs=any", { connectArgs: { load_balance_hosts: "disable", y: 2 } })` is `["a:1/d?x=1 y 2", "b/d?x=1 y 2"]`
    And `given("a?host=b&port=1&socket=/s&load_balance_hosts=random")` is `["a?host=b&port=1&socket=%2Fs"]`
    And `given("a?target_session_attrs=own", {}, { hostStatus: undefined })` is `["a?target_session_attrs=own"]`
    And `given("a,b", {}, { hostStatus: undefined })` is `["a", "b"]`
    And `given("a?host=x", { connectArgs: { host: "b,c", port: 7 } })` is `["b:7", "c:7"]`
    And `given("a,b?socket=/s")` fails with ArgumentError saying "socketPath does not go with several hosts"
    And `given("a,b?port=%2B1")` fails with ArgumentError saying "A port is from 1 to 65535"

  Scenario: A list of hosts in the environment counts only where no host is named
    Given I run:
      """js
      const inheriting = (env, address) => {
        const before = process.env;
        process.env = env;
        try { return given(address, {}, postgresqlDialect); } finally { process.env = before; }
      };
      const both = { PGHOST: "a,b", PGPORT: "1,2", PGTARGETSESSIONATTRS: "" };
      """
    Then `[inheriting(both, ""), inheriting(both, ":3"), inheriting(both, ":3?port=4"), inheriting(both, "c"), inheriting(both, "?host=c"), inheriting({ PGHOST: "a" }, "")]` is `[["a:1", "b:2"], ["a:3", "b:3"], ["a:4", "b:4"], ["c"], ["?host=c"], [""]]`
    And `inheriting({ PGTARGETSESSIONATTRS: "best" }, "")` fails with ArgumentError saying "The variable PGTARGETSESSIONATTRS"
    And `inheriting({ PGLOADBALANCEHOSTS: "yes" }, "")` fails with ArgumentError saying "The variable PGLOADBALANCEHOSTS"
