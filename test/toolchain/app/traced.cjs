// Three requests share one connection. Prints how many of the driver's spans are open, and whose child each query is.
/* eslint-disable @typescript-eslint/no-require-imports */
const { registerInstrumentations } = require("@opentelemetry/instrumentation");
const { MySQL2Instrumentation } = require("@opentelemetry/instrumentation-mysql2");
const { PgInstrumentation } = require("@opentelemetry/instrumentation-pg");
const { NodeTracerProvider } = require("@opentelemetry/sdk-trace-node");

const spans = [];
const recorder = { onStart: (span) => spans.push(span), onEnd() {}, async forceFlush() {}, async shutdown() {} };
const provider = new NodeTracerProvider({ spanProcessors: [recorder] });
provider.register();
registerInstrumentations({ instrumentations: [new PgInstrumentation(), new MySQL2Instrumentation()] });

async function main() {
  const { createEngine, Session, text } = await import("alkahest");
  const engine = createEngine(process.env.DATABASE_URL, { poolSize: 1 });
  const request = (name) =>
    provider.getTracer("test").startActiveSpan(name, async (span) => {
      const session = new Session(engine);
      await Promise.all([1, 2].map((n) => session.execute(text(`select ${n} as ${name}`))));
      for await (const row of await session.stream(text(`select 3 as ${name}`))) void row;
      await (await session.stream(text(`select 4 as ${name} from (select 1) as one where 1 = 0`))).all();
      await session.execute(text(`select nothing as ${name}`)).catch(() => undefined);
      await session.close();
      span.end();
    });
  await Promise.all(["request_a", "request_b", "request_c"].map(request));
  await engine.dispose();
  const names = new Map(spans.map((span) => [span.spanContext().spanId, span.name]));
  const queries = spans.flatMap(({ attributes, parentSpanContext }) => {
    const [name] = /request_\w/.exec(attributes["db.statement"] ?? attributes["db.query.text"] ?? "") ?? [];
    return name === undefined ? [] : [`${name} under ${names.get(parentSpanContext?.spanId)}`];
  });
  console.log(JSON.stringify({ open: spans.filter(({ ended }) => !ended).length, queries: queries.sort() }));
}

void main();
