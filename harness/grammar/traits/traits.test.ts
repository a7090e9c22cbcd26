import { repair, spotsOf, traitsOf } from "./traits";

test.each([
  '{"__proto__":0}',
  "{'__proto__':0}",
  "{__proto__:0}",
  "{\\u005f_proto__:0}",
  '{"__pro\\\nto__":0}',
  '{"\\x5f_proto__":0}',
])("%j has a __proto__ key, until that is repaired", (text) => {
  const subject = { text, entry: "parse" };
  expect(traitsOf(subject)).toContain("proto-key");
  expect(traitsOf(repair(subject, spotsOf(subject), "proto-key"))).not.toContain("proto-key");
});
