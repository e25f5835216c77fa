// Runs a script, and leaves nothing of it behind.

const describe = value => (value == null ? `${value}` : isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`);

function messageOf(error) {
  const text = !isObject(error) || (handleOf(error) !== undefined && ask('instance', 'java.lang.Throwable', pack(error)))
    ? `${error}`
    : handleOf(error) === undefined && typeof error.message === 'string' ? `${typeof error.name === 'string' ? strings.slice(error.name, 0, 40) : 'Error'}: ${strings.slice(error.message, 0, 600)}` : describe(error);
  // The engine quotes the text that ran, in which the sandbox's names stand.
  return strings.replace(withoutPrefixes(strings.slice(text, 0, 600)), /\$t\d+|\$\.\w+\(\.\.\.\)/g, 'the value');
}

/** Runs a script and hands over its result as indexes, all inside the budget. */
function run(script, list) {
  cluster = list.cluster;
  state.fuel = TANK;
  state.depth = 0;
  state.over = false;
  state.parameters = cluster.parameters;
  state.members = cluster.members;
  state.indexes = list.indexes;
  state.invokers = list.copy();
  try {
    const result = apply(script, {}, [state.invokers, invocation, context, cluster.consumer]);
    if (!isArray(result) && !(result instanceof Set)) end('fail', `the script yields ${describe(result)}, not a list of providers`, -1);
    const kept = Invoker.wordsOf(handleOf(result) !== undefined ? ask('items', handleOf(result)) : isArray(result) && result.length <= list.invokers.length ? result : listOf(result));
    exchange(followedBy(['keep', TANK - state.fuel], kept));
  } catch (error) {
    caught(error, true);
    const byScript = lastThrownAt >= 0 && error === lastThrown;
    host('fail', byScript ? `the script threw ${messageOf(error)}` : messageOf(error), byScript ? lastThrownAt : -1);
    throw byScript ? new Error() : handleOf(error) !== undefined ? javaThrowSite : error;
  } finally {
    state.over = true;
    state.fuel = lastThrownAt = -1;
    state.object = state.key = state.parameters = state.members = lastThrown = thrownByGuest = undefined;
    state.invokers = state.indexes = state.newList = NOTHING;
    if (cluster.columnCount >= MAX_COLUMNS) forgetColumns(cluster);
    if (crossings > 0) forgetRequests();
    cluster = state.available = answers = knownArguments = handles = proxies = guests = guestNumbers = ownErrors = javaThrowSite = null;
  }
}

function forgetColumns(of) {
  of.members = create(null);
  of.parameters = create(null);
  of.numbers = create(null);
  of.columnCount = 0;
  return of;
}

/** A function that makes copies of an array. The engine copies bound arguments at once, and a slice item by item. */
const copier = items => apply(nativeBind, (...copy) => copy, followedBy([undefined], items));
const listed = (invokers, of) => ({ invokers, indexes: copyOf(invokers, invoker => invoker[INDEX]), copy: copier(invokers), cluster: of });

const api = {
  run,
  guest,
  bind: factory => factory(helpers, state, URL_OF, POSITION, INDEX),
  providers(count) {
    const invokers = [];
    for (let i = 0; i < count; i++) invokers[i] = freeze(new Invoker(i));
    return listed(invokers, forgetColumns({ invokers, noWords: copier(arrayFrom({ length: trunc(count / WORD_BITS) + 1 }, () => 0)), unasked: copier(arrays.fill(new Array(count), UNASKED)), consumer: freeze(new Url(count)) }));
  },
  narrow: (whole, indexes) => listed(copyOf(indexes, index => whole.invokers[index]), whole.cluster),
};
