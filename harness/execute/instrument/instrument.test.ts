import { instrumentFinely } from "./fine";
import { installFineProbes } from "./fine-probes";
import { instrument } from "./instrument";
import {
  beginExecution,
  counts,
  endExecution,
  installProbes,
  listTouched,
  OUT_OF_FUEL,
  touched,
  trace,
} from "./probes";

installProbes();
installFineProbes();
let files = 0;
const instrumented = (code, how = instrument) =>
  how({ file: `module-${++files}.js`, code, format: "commonjs" });
const evaluate = (code) => new Function(code)();

test.each([
  'function f(){"use strict"\nreturn this}return f()',
  '"use strict"\nreturn (function(){return this})()',
  "let r='';if(1)if(0)r+='a';else r+='b'\nif(0)r+='c'\nelse if(0)r+='d'\nreturn r",
  "let n=0;a:for(;;)for(const k in[1,2]){if(++n>3)break a;continue a}do n++;while(n<9)return n",
  'const k="key";switch("key"){case"a":case k:return"hit";default:}',
  "const f=a=>b=>({a,b}),g=()=>(1,2);return[f(1)(2),g(),f.name]",
  'const o=null,s="text";return[o?.list.includes(s),o?.[0]===s[0],s.includes(s),"length"in[s]]',
  "class A{#p=1;static has(o){return#p in o}}return[A.has(new A),A.has({})]",
  'try{throw"x",new TypeError("y")}catch({message}){return message}',
  "let a=0;const b=a++===a++||a?a??1:`${a&&2}`;return[a,b]",
  "function*g(){for(let i=0;i<2;i++)(yield i)===i}return[...g()]",
  "const r=[];for(const c of'abc')switch(c){case'a':r.push(1<2==(2>=3));case 1>2?0:'b':break;default:r.push(new Array(1,...[2]))}return r",
  "let a=null,n=0\na??=1\nif(a??0)n++\nl:while(!(n>2)&&(a||0))n++\nreturn(a)<n",
  "return 1// a comment at the very end",
])("instrumenting keeps the meaning and the lines of %s", (code) => {
  for (const result of [instrumented(code), instrumented(code, instrumentFinely)]) {
    expect(evaluate(result)).toEqual(evaluate(code));
    expect(result.split("\n;function __jhM")[0].split("\n")).toHaveLength(code.split("\n").length);
  }
});

test("different paths reach different numbers of edges", () => {
  const classify = evaluate(instrumented("return (n) => n > 0 && (n > 9 ? 2 : 1)"));
  const edgesFor = (n) => (beginExecution(100), classify(n), endExecution(), listTouched());
  expect([edgesFor(0), edgesFor(1)]).toEqual([1, 3]);
});

test.each([
  [
    "a closure, apart from the function that made it",
    "return ((n) => (n > 5 ? 0 : (m) => (m ? 1 : 2)))(1)",
    2,
  ],
  ["a closure and its maker, each once", "return (n) => (n ? ((m) => (m ? 1 : 2))(n) : 0) && 3", 5],
  [
    "a generator that an earlier execution entered",
    "const g=(function*(){for(;;)yield})();g.next();return ()=>g.next()",
    2,
  ],
  ["a field of a class that an earlier execution made", "const A=(()=>class{a=A?1:2})();return ()=>new A", 2],
  ["a default value that throws", "return ((f)=>()=>{try{f()}finally{return}})((a=Date?null.x:0)=>a)", 2],
])("the edges of %s are listed, and cleared", (_name, code, edges) => {
  const run = evaluate(instrumented(code));
  for (let round = 0; round < 2; round++) {
    beginExecution(100);
    run(1);
    expect([...touched.subarray(0, listTouched())].map((edge) => counts[edge])).toEqual(Array(edges).fill(1));
  }
  endExecution();
});

test("the step budget ends a loop, even one that catches everything", () => {
  const spin = evaluate(instrumented("return () => { for (;;) try { while (true); } catch {} }"));
  beginExecution(1000);
  let thrown;
  try {
    spin();
  } catch (error) {
    thrown = error;
  }
  expect([thrown, endExecution()]).toEqual([OUT_OF_FUEL, -1]);
});

test("a word that is compared one character at a time is traced whole", () => {
  const matches = evaluate(
    instrumented('return (key) => { const word = "ab" + "cd"; return key[0] === word[0]; }'),
  );
  const seen = [];
  trace((left) => seen.push(left));
  matches("x");
  trace(undefined);
  expect(seen).toContain("abcd");
});
