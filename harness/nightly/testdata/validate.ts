import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { SaxesParser } from "saxes";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the package is installed for this file alone
const schema = require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
// One of the schema's own patterns is invalid in Unicode mode.
const ajv = new Ajv({ strict: false, allErrors: true, unicodeRegExp: false });
addFormats(ajv);
const validate = ajv.compile(schema);

/** What the SARIF 2.1.0 schema finds wrong with a log. */
export function sarifErrors(log: unknown): unknown[] {
  return validate(log) ? [] : validate.errors!;
}

/** Every element of an XML document, in order. Throws unless it is well formed. */
export function xmlElements(xml: string): Record<string, string>[] {
  const elements: Record<string, string>[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.write(xml).close();
  return elements;
}
