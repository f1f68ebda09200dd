// Batches the requests to TypeScript 7, for code that makes one at a time. Each piece of work runs until it
// needs an answer that has not arrived, and is aborted there. All such requests are sent in one batch, and
// the work restarts.
import type * as Sync from "@typescript/native/sync";
import type { Program } from "../core/compiler.js";

/** The API's connection, which its typings call private. */
interface Client {
  apiRequest(method: string, params: unknown): unknown;
  batchRequests?(requests: Request[]): { responses: { result?: unknown; error?: string }[] };
}

interface Request {
  readonly method: string;
  readonly params: unknown;
}

/** This is thrown to abort a piece of work. It is not an `Error`, which would capture a stack. */
const UNANSWERED = Symbol("unanswered");

/** With fewer pieces of work than this, restarting costs more than the round trips that it saves. */
const MIN_BATCH = 6;

export function batchesOn(api: Sync.API): Program["map"] {
  const { client } = api as unknown as { client?: Client };
  if (!client?.batchRequests) return (items, work) => items.map(work);
  const sendOne = client.apiRequest;
  const answers = new Map<string, { result?: unknown; error?: string }>();
  const requests = new Map<string, Request>();
  let depth = 0;

  client.apiRequest = (method, params) => {
    if (depth === 0 || !method.startsWith("get")) return sendOne.call(client, method, params);
    const key = method + JSON.stringify(params);
    const answer = answers.get(key);
    if (answer) return answer.error ? sendOne.call(client, method, params) : answer.result;
    requests.set(key, { method, params });
    throw UNANSWERED;
  };
  const sendBatch = (): void => {
    const { responses } = client.batchRequests!([...requests.values()]);
    [...requests.keys()].forEach((key, index) => answers.set(key, responses[index]));
    requests.clear();
  };

  return <T, R>(items: readonly T[], work: (item: T) => R): R[] => {
    if (items.length < MIN_BATCH && depth === 0) return items.map((item) => work(item));
    const results: R[] = [];
    const isStopped = (index: number): boolean => {
      try {
        results[index] = work(items[index]);
        return false;
      } catch (thrown) {
        if (thrown === UNANSWERED) return true;
        throw thrown;
      }
    };
    depth++;
    try {
      for (let left = [...items.keys()]; (left = left.filter(isStopped)).length > 0;) {
        // The requests of a small nested batch join those of the batch around it.
        if (items.length < MIN_BATCH) throw UNANSWERED;
        sendBatch();
      }
      return results;
    } finally {
      if (--depth === 0) answers.clear();
    }
  };
}
