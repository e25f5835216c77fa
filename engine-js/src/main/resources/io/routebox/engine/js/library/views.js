// The views of providers, URLs and the call. They are JavaScript objects that ask `host`, so a
// script never holds a host object.

const MAX_COLUMNS = 64;
const WORD_BITS = 30;

/** The provider list of the run under way. */
let cluster = null;

/** Answers about the call, kept for one run, since a script often asks once for each provider. */
let answers = null;

/** Java's exceptions have no stack in the realm, so this holds that of the last one. */
let javaThrowSite = null;

function unwrap(reply) {
  if (reply === null || typeof reply !== 'object') return reply ?? null;
  const tag = reply[0];
  const value = reply[1];
  switch (tag) {
    case 'invoker': return cluster.invokers[value];
    case 'big': return BigInt(value);
    case 'url': return cluster.invokers[value]?.[URL_OF] ?? cluster.consumer;
    case 'context': return context;
    case 'guest': return guests[value] === UNDEFINED ? undefined : guests[value];
    case 'method': return METHOD;
    case 'values': return copyOf(value, unwrap);
    case 'column': return copyOf(value, item => (item === null ? null : typeof item === 'object' ? undefined : item));
    case 'error': throw new TypeError(value);
    case 'exception': throw (javaThrowSite = new Error()), unwrap(value);
    case 'threw': throw thrownByGuest;
    case 'over': return stop();
    default: return proxyOf(tag, value);
  }
}

function copyOf(foreign, convert) {
  const copy = [];
  for (let i = 0, count = foreign.length; i < count; i++) copy[i] = convert(foreign[i]);
  return copy;
}

function ask(...request) {
  if (state.over) stop();
  const reply = apply(host, undefined, request);
  return typeof reply === 'object' ? unwrap(reply) : reply ?? null;
}

/** Calls a member of a view in Java. A default that is no string, number or boolean never leaves the realm. */
function callView(view, name, index, args) {
  if (args.length === 0) return ask('view', view, name, index);
  const last = args[args.length - 1];
  const staysHere = (isObject(last) || last === undefined) && args.length > (name === 'getMethodParameter' ? 2 : 1);
  const plain = arrays.map(arrays.slice(args, 0, 4), (arg, i) => (staysHere && i === args.length - 1 ? null : isObject(arg) ? `${arg}` : arg ?? null));
  const value = ask('view', view, name, index, ...plain);
  return staysHere ? value ?? last ?? null : value;
}

function remembered(view, name, args) {
  if (args.length > 1 || (args.length === 1 && typeof args[0] !== 'string')) return callView(view, name, 0, args);
  const key = args.length === 0 ? name : `${name} ${args[0]}`;
  const known = (answers ??= create(null))[key];
  // While a run is marked, each read counts at its own place.
  if (known !== undefined && state.noted !== null) callView(view, name, 0, args);
  return known !== undefined ? known : (answers[key] = callView(view, name, 0, args));
}

/**
 * One member of every URL of the list, fetched in one call, which later runs find again. That is
 * all that a run leaves behind. A column rests on nothing but the list and its key, and holds just
 * what asking singly gives, so no script can tell whether one is there.
 */
function column(table, key, ...request) {
  if (cluster.columnCount >= MAX_COLUMNS || key.length > 100) return undefined;
  cluster.columnCount++;
  return (table[key] = ask('column', ...request));
}

class Url {
  #index;
  constructor(index) {
    this.#index = index;
    defineProperty(this, POSITION, { value: index });
  }
  getParameter(name, fallback) {
    const index = this.#index;
    if (typeof name === 'string' && arguments.length < 3 && useColumns) {
      const text = (cluster.parameters[name] ?? column(cluster.parameters, name, 'getParameter', name))?.[index];
      if (text !== undefined && fallback === undefined && arguments.length === 1) return text;
      if (text !== undefined && typeof fallback === 'string') return text || fallback;
      if (text !== undefined && typeof fallback === 'number' && fallback === (fallback | 0) && !is(fallback, -0)) {
        const number = text ? (cluster.numbers[name] ?? column(cluster.numbers, name, 'getParameter', name, 0))?.[index] : fallback;
        if (number !== undefined) return number;
      }
    }
    return callView('URL', 'getParameter', index, arrays.slice(arguments));
  }
  static member(name) {
    return {
      method(...args) {
        const value = args.length === 0 && useColumns ? (cluster.members[name] ?? column(cluster.members, name, name))?.[this.#index] : undefined;
        return value !== undefined ? value : callView('URL', name, this.#index, args);
      },
    }.method;
  }
}

class Invoker {
  #index;
  #url;
  constructor(index) {
    this.#index = index;
    this.#url = freeze(new Url(index));
    defineProperty(this, URL_OF, { value: this.#url });
    defineProperty(this, INDEX, { value: index });
  }
  getUrl() { return this.#url; }
  getProviderUrl() { return this.#url; }
  /** A script that asks of three providers in a row is likely to go on, so the next ones come with the third. */
  isAvailable() {
    const index = this.#index;
    const known = state.available ?? stop();
    if (known[index] !== undefined) return known[index];
    const count = known[index - 1] === undefined || known[index - 2] === undefined ? 1 : min(WORD_BITS, cluster.invokers.length - index);
    const bits = ask('available', index, count);
    for (var i = 0; i < count; i++) known[index + i] = (bits >> i & 1) === 1;
    return known[index];
  }
  static member(name) {
    return { method(...args) { return callView('INVOKER', name, this.#index, args); } }.method;
  }
  /** The providers in a script's result, as the words of a bit set. */
  static indexesIn(list) {
    var words = arrays.slice(cluster.noWords);
    for (var i = 0, length = list.length; i < length; i++) {
      var item = list[i];
      if (typeof item !== 'object' || item === null || !(#index in item)) end('fail', `item ${i} of the script's result is ${describe(item)}, not one of invokers`, -1);
      var index = item.#index;
      words[(index / WORD_BITS) | 0] |= 1 << index % WORD_BITS;
    }
    return words;
  }
}

class Invocation {
  static member(name) { return (...args) => remembered('INVOCATION', name, args); }
}

class RpcContext {
  static member(name) { return (...args) => remembered('CONTEXT', name, args); }
}

const VIEW_TYPES = { INVOKER: Invoker, URL: Url, INVOCATION: Invocation, CONTEXT: RpcContext };
const invocation = new Invocation();
const context = new RpcContext();
own.RpcContext = own['org.apache.dubbo.rpc.RpcContext'] = own['com.alibaba.dubbo.rpc.RpcContext'] = context;
