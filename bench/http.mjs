// The workload "page" over real HTTP. The contestant's process serves, and the referee's asks and checks.
import { once } from "node:events";
import { createServer } from "node:http";
import { AFTER_IDS, expectedPage, pageSum } from "./service-workloads.mjs";

const [CONNECTIONS, REQUESTS] = [32, 960];

/** Gives the port. */
export async function serve(contestant) {
  const server = createServer(async (request, response) => {
    const body = JSON.stringify(await contestant.page(Number(request.url.slice(1))));
    response
      .writeHead(200, { "content-type": "application/json", "content-length": Buffer.byteLength(body) })
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

/** `value` is the milliseconds that all the requests took. */
export async function besiege(port) {
  const { default: autocannon } = await import("autocannon");
  const bodies = new Map();
  const latencies = [];
  const requests = AFTER_IDS.slice(0, REQUESTS / CONNECTIONS).map((afterId) => ({
    path: `/${afterId}`,
    onResponse: (_status, body) => bodies.set(afterId, body),
  }));
  const start = performance.now();
  let end = start;
  const siege = autocannon({
    url: `http://127.0.0.1:${port}`,
    connections: CONNECTIONS,
    amount: REQUESTS,
    requests,
    timeout: 60,
  });
  siege.on("response", (_client, _status, _bytes, latency) => {
    latencies.push(latency);
    end = performance.now();
  });
  const { errors, non2xx } = await siege;
  if (errors + non2xx > 0 || [...bodies].some(([afterId, body]) => pageSum(body) !== expectedPage(afterId)))
    return { error: "wrong answers" };
  const p99 = latencies.sort((a, b) => a - b)[Math.ceil(latencies.length * 0.99) - 1];
  return { value: end - start, perSecond: (1000 * REQUESTS) / (end - start), p99 };
}
