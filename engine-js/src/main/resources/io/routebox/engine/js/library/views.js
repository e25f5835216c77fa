// The views of providers, URLs and the call. They are JavaScript objects that ask `host`, so a
// script never holds a host object.

const MAX_COLUMNS = 64;
const WORD_BITS = 30;

/** Where the shortcuts in a script's text find an invoker's URL and a URL's position. No script can get a symbol. */
const URL_OF = Symbol();
const POSITION = Symbol();

/** The provider list of the run under way. */
let cluster = null;

/** Answers about the call, kept for one run, since a script often asks once for each provider. */
let answers = null;

/** For each view of a map or an object in the call, the object that holds its methods. */
let methodViews = null;

function unwrap(reply) {
  if (reply === null || typeof reply !== 'object') return reply ?? null;
  const value = reply[1];
  switch (reply[0]) {
    case 'list': return listView(value);
    case 'map': return mapView(value);
    case 'object': return objectView(value);
    case 'big': return BigInt(value);
    case 'consumer': return cluster.consumer;
    case 'context': return context;
    case 'values': return copyOf(value);
    case 'error': throw new TypeError(value);
    default: return stop();
  }
}

function copyOf(foreign) {
  const copy = [];
  for (let i = 0, count = foreign.length; i < count; i++) {
    const value = foreign[i];
    copy[i] = value === null ? null : typeof value === 'object' ? undefined : value;
  }
  return copy;
}

function ask(operation, first, second) {
  if (state.over) stop();
  return unwrap(host(operation, first, second));
}

/** Calls a member of a view in Java. A default that is no plain value never leaves the realm. */
function callView(view, name, index, args) {
  if (state.over) stop();
  if (args.length === 0) return unwrap(host('view', view, name, index));
  if (args.length === 1 && typeof args[0] === 'string') return unwrap(host('view', view, name, index, args[0]));
  const plain = arrays.map(arrays.slice(args, 0, 4), arg => (isObject(arg) ? `${arg}` : arg));
  const last = args[args.length - 1];
  const hasDefault = isObject(last) && args.length > (name === 'getMethodParameter' ? 2 : 1);
  if (hasDefault) plain[plain.length - 1] = null;
  const value = unwrap(apply(host, undefined, arrays.concat(['view', view, name, index], plain)));
  return hasDefault ? value ?? last : value;
}

/** A key for a member and its arguments, or null if they are not worth remembering. */
function keyOf(name, args) {
  let key = name;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (isObject(arg) || i > 2 || (typeof arg === 'string' && arg.length > 40)) return null;
    key += typeof arg === 'string' ? ` ${arg.length}:${arg}` : ` ${typeof arg}${arg}`;
  }
  return key;
}

function remembered(view, name, args) {
  const key = args.length === 0 ? name : keyOf(name, args);
  if (key === null) return callView(view, name, 0, args);
  const known = (answers ??= create(null))[key];
  return known !== undefined ? known : (answers[key] = callView(view, name, 0, args));
}

const readOnly = () => {
  throw new TypeError('the call and the providers are read-only');
};

const READ_ONLY = { set: readOnly, defineProperty: readOnly, deleteProperty: readOnly, preventExtensions: readOnly };
const plainProperty = value => ({ value, writable: true, enumerable: true, configurable: true });
const indexNamed = key => (typeof key === 'string' && key.length < 10 && `${key >>> 0}` === key ? key >>> 0 : -1);

function listView(handle) {
  const items = create(null);
  let knownSize;
  const size = () => (knownSize ??= ask('size', handle));
  const item = index => (items[index] ??= ask('item', handle, index));
  const has = key => indexNamed(key) >= 0 && indexNamed(key) < size();
  return new Proxy([], {
    // Spreading READ_ONLY would cost more than the rest of reading an argument.
    set: readOnly,
    defineProperty: readOnly,
    deleteProperty: readOnly,
    preventExtensions: readOnly,
    get: (target, key) => items[key] ?? (key === 'length' ? size() : indexNamed(key) >= 0 ? item(indexNamed(key)) : target[key]),
    has: (target, key) => has(key) || key in target,
    ownKeys: () => arrays.concat(arrays.map(arrays.fill(new Array(size()), 0), (zero, i) => `${i}`), ['length']),
    getOwnPropertyDescriptor: (target, key) => (has(key) ? plainProperty(item(indexNamed(key))) : getOwnPropertyDescriptor(target, key)),
  });
}

const isGetter = name => typeof name === 'string' && name.length > 3 && strings.startsWith(name, 'get') && name[3] <= 'Z';

/** Pairs a view with the object whose members are its methods: `known`, or else its getters. */
function withMethods(view, handle, known) {
  const methods = new Proxy(create(null), { get: (target, name) => known(name) ?? (() => ask('getter', handle, name)) });
  maps.set((methodViews ??= new Map()), view, methods);
  return view;
}

helpers.methods = value => (methodViews === null ? value : maps.get(methodViews, value) ?? value);

function mapView(handle) {
  const values = create(null);
  const get = key => (values[`${key}`] ??= ask('entry', handle, `${key}`));
  const has = key => typeof key !== 'symbol' && ask('has', handle, `${key}`);
  const map = new JavaMap({ get, has, size: () => ask('size', handle), keys: () => ask('keys', handle), set: readOnly, remove: readOnly });
  const method = name => (name === 'hasOwnProperty' ? has : hasOwn(JavaMap.prototype, name) ? (...args) => apply(map[name], map, args) : undefined);
  const fallback = name => (name === 'get' || name === 'getOrDefault' || name === 'toString' || name === 'hasOwnProperty' ? method(name) : isGetter(name) ? () => ask('getter', handle, name) : null);
  return withMethods(new Proxy({}, {
    ...READ_ONLY,
    get: (target, key) => (typeof key === 'symbol' ? undefined : get(key) ?? fallback(key)),
    has: (target, key) => has(key),
    ownKeys: () => ask('keys', handle),
    getOwnPropertyDescriptor: (target, key) => (has(key) ? plainProperty(get(key)) : undefined),
  }), handle, method);
}

function objectView(handle) {
  const text = () => ask('text', handle);
  const get = (target, key) => (typeof key === 'symbol' ? undefined : key === 'toString' || key === 'valueOf' || key === 'toJSON' ? text : isGetter(key) ? () => ask('getter', handle, key) : ask('getter', handle, key));
  return withMethods(new Proxy({}, { ...READ_ONLY, get }), handle, () => undefined);
}

/**
 * A member of a URL. Its first use fetches it for every URL of the list in one call, and later runs
 * find it there. That is the only thing a run leaves behind, and it cannot change an answer.
 */
function urlMember(index, name, args) {
  const key = keyOf(name, args);
  let column = key === null ? undefined : cluster.columns[key];
  if (column === undefined && key !== null && cluster.columnCount < MAX_COLUMNS) {
    if (state.over) stop();
    column = cluster.columns[key] = unwrap(apply(host, undefined, arrays.concat(['column', name], args)));
    cluster.columnCount++;
    if (name === 'getParameter' && args.length === 1 && typeof args[0] === 'string') cluster.parameters[args[0]] = column;
  }
  const value = column?.[index];
  return value !== undefined ? value : callView('URL', name, index, args);
}

class Url {
  #index;
  constructor(index) { this.#index = index;
    defineProperty(this, POSITION, { value: index });
  }

  getParameter(name, fallback) {
    const value = typeof name === 'string' ? cluster.parameters[name]?.[this.#index] : undefined;
    if (value !== undefined && fallback === undefined) return value;
    if (value !== undefined && (typeof fallback === 'string' || !value)) return value || fallback;
    if (value === undefined && typeof fallback === 'string') return urlMember(this.#index, 'getParameter', [name]) || fallback;
    return urlMember(this.#index, 'getParameter', fallback === undefined ? [name] : [name, fallback]);
  }
  static member(name) {
    return { method(...args) { return (args.length === 0 ? cluster.columns[name]?.[this.#index] : undefined) ?? urlMember(this.#index, name, args); } }.method;
  }
}

class Invoker {
  #index;
  #url;
  constructor(index) {
    this.#index = index;
    this.#url = freeze(new Url(index));
    defineProperty(this, URL_OF, { value: this.#url });
  }
  getUrl() { return this.#url; }
  getProviderUrl() { return this.#url; }
  isAvailable() {
    if (state.over) stop();
    return unwrap(host('view', 'INVOKER', 'isAvailable', this.#index));
  }
  static member(name) {
    return { method(...args) { return callView('INVOKER', name, this.#index, args); } }.method;
  }
  /** The providers in a script's result, as the words of a bit set. */
  static indexesIn(list) {
    const words = [];
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (typeof item !== 'object' || item === null || !(#index in item)) end('fail', `item ${i} of the script's result is ${describe(item)}, not one of invokers`, -1);
      const index = item.#index;
      const bit = index % WORD_BITS;
      const word = (index - bit) / WORD_BITS;
      while (words.length <= word) words[words.length] = 0;
      words[word] |= 1 << bit;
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

const describe = value => (value == null ? `${value}` : isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`);

function messageOf(error) {
  const text = !isObject(error) ? `${error}` : typeof error.message === 'string' ? `${typeof error.name === 'string' ? strings.slice(error.name, 0, 40) : 'Error'}: ${strings.slice(error.message, 0, 600)}` : describe(error);
  // The engine quotes the text that ran, in which the sandbox's helpers stand.
  return arrays.reduce(['$.methods(...)', '$t0', '$t1', '$t2', '$t3'], (so, helper) => strings.replaceAll(so, helper, 'the value'), strings.slice(text, 0, 600));
}

/** Runs a script and turns its result into indexes, all inside the budget. */
function run(script, list) {
  cluster = list.cluster;
  state.fuel = TANK;
  state.depth = 0;
  state.over = false;
  state.parameters = cluster.parameters;
  state.invokers = arrays.slice(list.invokers);
  try {
    const result = apply(script, {}, [state.invokers, invocation, context, cluster.consumer]);
    if (!isArray(result) && !(result instanceof Set) && !(result instanceof JavaSet)) end('fail', `the script yields ${describe(result)}, not a list of providers`, -1);
    const words = Invoker.indexesIn(isArray(result) && result.length <= list.invokers.length ? result : paidList(result));
    refuel();
    return words;
  } catch (error) {
    caught(error);
    const byScript = lastThrownAt >= 0 && error === lastThrown;
    host('fail', byScript ? `the script threw ${messageOf(error)}` : messageOf(error), byScript ? lastThrownAt : -1);
    throw byScript ? new Error() : error;
  } finally {
    state.over = true;
    state.fuel = lastThrownAt = -1;
    state.object = state.key = state.parameters = lastThrown = undefined;
    state.invokers = state.newList = NOTHING;
    if (cluster.columnCount >= MAX_COLUMNS) forgetColumns(cluster);
    cluster = answers = methodViews = randomState = null;
  }
}

function forgetColumns(of) {
  of.columns = create(null);
  of.parameters = create(null);
  of.columnCount = 0;
  return of;
}

const api = {
  run,
  bind: factory => factory(helpers, state, URL_OF, POSITION),
  providers(count) {
    const invokers = [];
    for (let i = 0; i < count; i++) invokers[i] = freeze(new Invoker(i));
    return { invokers, cluster: forgetColumns({ consumer: freeze(new Url(count)) }) };
  },
  narrow: (whole, indexes) => ({ invokers: arrays.map(copyOf(indexes), index => whole.invokers[index]), cluster: whole.cluster }),
};
