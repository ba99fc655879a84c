Feature: JSON of objects that differ in what they hold
  An object's JSON has its own properties, in their order, whatever other objects of its model have had.

  Background:
    Given the "users" models

  Scenario: Each of many objects with other properties is written with its own
    When I run:
      """js
      return Array.from({ length: 40 }, (_, i) => {
        const user = new User({ name: "ada", addresses: [new Address({ email: "a" })] });
        return JSON.stringify(Object.assign(user, { [`extra${i}`]: BigInt(i) }));
      });
      """
    Then `result` is:
      """js
      Array.from({ length: 40 }, (_, i) => `{"name":"ada","addresses":[{"email":"a"}],"extra${i}":"${i}"}`)
      """

  Scenario: Two objects with the same properties in another order each keep their order
    When I run `JSON.stringify([new User({ name: "ada", age: 3 }), new User({ age: 3, name: "ada" })])`
    Then `result` is `'[{"name":"ada","age":3},{"age":3,"name":"ada"}]'`

  Scenario: A property that is named like a member of every object is written as data
    Given user is `new User({ name: "ada" })`
    When I run `Object.defineProperty(user, "__proto__", { value: { admin: true }, enumerable: true })`
    Then `JSON.stringify(user)` is `'{"name":"ada","__proto__":{"admin":true}}'`
    And `Object.getPrototypeOf(user.toJSON()) === Object.prototype` is `true`

  Scenario: A null reference is written, and so is a property that comes after it
    Given when is `new Date(5)`
    And address is `Object.assign(new Address({ user: null }), { when })`
    Then `JSON.stringify(address)` is `'{"user":null,"when":"1970-01-01T00:00:00.005Z"}'`
