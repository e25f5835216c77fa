// The views of providers, URLs and the call. They are JavaScript objects that ask `host`, so a
// script never holds a host object.

const MAX_COLUMNS = 64;
const WORD_BITS = 32;

/** What this run knows of each provider. */
const UNASKED = 0, AVAILABLE = 1, UNAVAILABLE = 2;
const ASKED_AT_ONCE = 128;
helpers.availability = () => (state.available ??= (cluster ?? stop()).unasked());

/** The provider list of the run under way. */
let cluster = null;

/** Answers about the call, kept for one run, since a script often asks once for each provider. */
let answers = null;
let knownArguments = null;

/** Java's exceptions have no stack in the realm, so this holds that of the last one. */
let javaThrowSite = null;

/** What a tag from Java means. A return in the middle of a function is slow, so the hot functions here have none. */
const UNWRAPPERS = Object.assign(create(null), {
  invoker: index => cluster.invokers[index],
  big: BigInt,
  url: index => cluster.invokers[index]?.[URL_OF] ?? cluster.consumer,
  context: () => context,
  guest: number => (guests[number] === UNDEFINED ? undefined : guests[number]),
  method: () => METHOD,
  values: items => copyOf(items, unwrap),
  column: items => copyOf(items, item => (item === null ? null : typeof item === 'object' ? undefined : item)),
  error(message) { throw new TypeError(message); },
  exception(thrown) { throw (javaThrowSite = new Error()), unwrap(thrown); },
  threw() { throw thrownByGuest; },
  over: stop,
});

const untag = (tag, value) => (UNWRAPPERS[tag] ?? proxyOf)(value, tag);
const unwrap = reply => (reply === null || typeof reply !== 'object' ? reply ?? null : untag(reply[0], reply[1]));

const copyOf = (foreign, convert) => followedBy([], foreign, convert);

function exchange(request) {
  if (state.over) stop();
  const reply = apply(host, undefined, request);
  return typeof reply === 'object' && reply !== null ? untag(reply[0], reply[1]) : reply ?? null;
}

const ask = (...request) => exchange(request);

/** Appends to a request. Spreading would go through the iterator, which is slow and charges the run. */
function followedBy(request, items, convert) {
  for (let i = 0, count = items.length, first = request.length; i < count; i++) request[first + i] = convert === undefined ? items[i] : convert(items[i], i);
  return request;
}

/** Calls a member of a view in Java. A default that is no string, number or boolean never leaves the realm. */
const callView = (view, name, index, args) =>
  args.length === 0 ? ask('view', view, name, index) : args.length === 1 && typeof args[0] === 'string' ? ask('view', view, name, index, args[0]) : callViewWith(view, name, index, args);

function callViewWith(view, name, index, args) {
  const last = args[args.length - 1];
  const staysHere = (isObject(last) || last === undefined) && args.length > (name === 'getMethodParameter' ? 2 : 1);
  const value = exchange(followedBy(['view', view, name, index], args.length > 4 ? arrays.slice(args, 0, 4) : args, (arg, i) => (staysHere && i === args.length - 1 ? null : isObject(arg) ? `${arg}` : arg ?? null)));
  return staysHere ? value ?? last ?? null : value;
}

function remembered(view, name, args) {
  if (args.length > 1 || (args.length === 1 && typeof args[0] !== 'string')) {
    return callView(view, name, 0, args);
  } else {
    const key = args.length === 0 ? name : `${name} ${args[0]}`;
    const known = (answers ??= create(null))[key];
    return known !== undefined ? known : (answers[key] = callView(view, name, 0, args));
  }
}

const clock = () => ((answers ??= create(null)).clock ??= ask('clock'));

/**
 * One member of every URL of the list, fetched in one call, which later runs find again. That is
 * all that a run leaves behind. A column rests on nothing but the list and its key, and holds just
 * what asking singly gives, so no script can tell whether one is there.
 */
function column(table, key, ...request) {
  if (cluster.columnCount >= MAX_COLUMNS || key.length > 100) return undefined;
  cluster.columnCount++;
  return (table[key] = exchange(followedBy(['column'], request)));
}

class Url {
  #index;
  constructor(index) {
    this.#index = index;
    defineProperty(this, POSITION, { value: index });
  }
  getParameter(...args) {
    const index = this.#index;
    const name = args[0];
    const fallback = args[1];
    const text = typeof name === 'string' && args.length < 3 && useColumns ? (cluster.parameters[name] ?? column(cluster.parameters, name, 'getParameter', name))?.[index] : undefined;
    let value;
    if (text === undefined || args.length === 1) value = text;
    else if (typeof fallback === 'string') value = text || fallback;
    else if (typeof fallback === 'number' && fallback === (fallback | 0) && (fallback !== 0 || !is(fallback, -0))) {
      value = text ? (cluster.numbers[name] ?? column(cluster.numbers, name, 'getParameter', name, 0))?.[index] : fallback;
    }
    return value !== undefined ? value : callView('URL', 'getParameter', index, args);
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
  /** A script that asks of two providers in a row is likely to go on, so the next ones come with the second. */
  isAvailable() {
    const index = this.#index;
    const known = state.available ?? helpers.availability();
    if (known[index] === UNASKED) {
      const count = index > 0 && known[index - 1] !== UNASKED ? min(ASKED_AT_ONCE, known.length - index) : 1;
      const down = exchange(['unavailable', index, count]);
      if (count === 1) known[index] = AVAILABLE;
      else arrays.fill(known, AVAILABLE, index, index + count);
      for (let i = 0; down !== null && i < down.length; i++) known[down[i]] = UNAVAILABLE;
    }
    return known[index] === AVAILABLE;
  }
  static member(name) {
    return { method(...args) { return callView('INVOKER', name, this.#index, args); } }.method;
  }
  /** The providers in a script's result, as the words of a bit set. */
  static wordsOf(list) {
    var words = cluster.noWords();
    var word = 0;
    var bits = 0;
    for (var i = 0, length = list.length; i < length; i++) {
      var item = list[i];
      var index;
      try {
        index = item.#index;
      } catch {
        end('fail', `item ${i} of the script's result is ${describe(item)}, not one of invokers`, -1);
      }
      if (index >> 5 !== word) {
        words[word] |= bits;
        word = index >> 5;
        bits = 0;
      }
      bits |= 1 << index;
    }
    words[word] |= bits;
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

/** `holder.getArguments()[index]`, without making the list where the argument is a scalar. */
helpers.argument = (holder, index) => {
  const known = holder === invocation ? (knownArguments ??= [])[index] : null;
  const value = known === null ? METHOD : known !== undefined ? known : (knownArguments[index] = ask('argument', index));
  return value === METHOD ? holder.getArguments()[index] : value;
};

own.RpcContext = own['org.apache.dubbo.rpc.RpcContext'] = own['com.alibaba.dubbo.rpc.RpcContext'] = context;
