// Counts steps and depth here, and settles with the run's budget in Java once per tank of fuel.

const [MAX_DEPTH, MAX_STRING, MAX_ITEMS] = settings;
const TANK = 1000;
const ITEMS_PER_STEP = 16;
const CHARACTERS_PER_STEP = 64;

/** A value that no script has. */
const NOTHING = freeze(create(null));

/** The state of the run under way. Between runs it is over, so no script code can run. */
const state = { fuel: -1, depth: 0, over: true, object: undefined, key: undefined, invokers: NOTHING, indexes: NOTHING, newList: NOTHING, parameters: undefined, members: undefined, available: null };
let lastThrown;
let lastThrownAt = -1;

/** The errors that the script has made itself in this run, whose words mean nothing to the sandbox. */
let ownErrors = null;

/** An error's stack would show the text that really runs, and which of its paths were warm. */
function adopt(error) {
  delete error.stack;
  if (error instanceof RangeError) sets.add((ownErrors ??= new Set()), error);
  return error;
}

function stop() {
  state.over = true;
  state.fuel = -1;
  throw new Error('the run is over');
}

/** Ends the run. The script cannot catch this. */
function end(operation, first, second) {
  if (!state.over) host(operation, first, second);
  stop();
}

const limit = name => end('limit', name);
const deny = entry => end('deny', 'javascript', entry);
const denyView = entry => end('deny', 'views', entry);

function refuel(steps = 0) {
  if (state.over) stop();
  if (state.depth > MAX_DEPTH) limit('CALL_DEPTH');
  const used = TANK - state.fuel + steps;
  state.fuel = TANK;
  if (host('charge', used) !== null) stop();
}

/** The fuel stays a small integer, which the engine counts down without boxing it. */
function charge(steps) {
  if (steps > state.fuel) refuel(steps);
  else state.fuel = (state.fuel - steps) | 0;
}

/** Pays for making or walking a collection. */
function chargeItems(count) {
  if (count > MAX_ITEMS) limit('COLLECTION_SIZE');
  charge(count > 0 ? trunc(count / ITEMS_PER_STEP) + 1 : 1);
}

/** Pays for making or walking a string. */
function chargeText(length) {
  if (length > MAX_STRING) limit('STRING_LENGTH');
  if (length >= CHARACTERS_PER_STEP) charge(trunc(length / CHARACTERS_PER_STEP));
}

/** Lets an error go on to the script's handler, unless it is the engine's word for a limit or an interrupt. */
function caught(error, ends) {
  if (!state.over && error !== lastThrown && host('caught', error, ends === true) !== null) state.over = true;
  if (state.over) {
    state.fuel = -1;
    throw error;
  }
  if (!(error instanceof Error) || !hasOwn(error, 'stack') || (ownErrors !== null && sets.has(ownErrors, error))) return;
  const says = words => error instanceof RangeError && typeof error.message === 'string' && strings.includes(error.message, words);
  const name = says('call stack') || says('nested that deep') ? 'CALL_DEPTH' : says('string length') ? 'STRING_LENGTH' : says('too many') ? 'COLLECTION_SIZE' : null;
  if (name === null) return void deleteProperty(error, 'stack');
  host('limit', name);
  state.over = true;
  state.fuel = -1;
  throw error;
}

helpers.refuel = refuel;
helpers.caught = caught;

helpers.thrown = (value, offset) => {
  lastThrownAt = offset;
  return (lastThrown = value);
};

helpers.unset = NOTHING;

/** Counts the default of a parameter as a call, since it runs before its function's body does. */
helpers.deeper = value => {
  if (++state.depth > MAX_DEPTH || --state.fuel < 0) refuel();
  try {
    return value();
  } finally {
    state.depth--;
  }
};
helpers.undefinedName = name => {
  throw new ReferenceError(`${name} is not defined`);
};

helpers.sized = list => {
  chargeItems(list.length);
  return list;
};

/** Checks a key before it is set, since one far index makes an array of that length. */
helpers.slot = (object, written) => {
  const key = isObject(written) && object != null ? `${written}` : written;
  if ((key === 'length' || key === 'lastIndex') && isCountedBy(object)) deny(`setting ${key} by a computed name`);
  if (isArray(object) && (typeof key !== 'string' || key.length < 24) && key >= MAX_ITEMS && key < 2 ** 32 - 1) limit('COLLECTION_SIZE');
  state.object = object;
  return (state.key = key);
};

/** Whether built-ins take the `length` or `lastIndex` of an object as a number. */
const isCountedBy = object => object instanceof RegExp || (isObject(object) && object[iterator] !== undefined);

helpers.resize = (object, key, operator, operand) => {
  const value = operator === null ? operand : operator(object[key], operand);
  if (isCountedBy(object)) {
    if (isObject(value)) deny(`setting ${key} to an object`);
    if (key === 'length' && numeric(value) < 2 ** 32) chargeItems(numeric(value));
    parsable(value);
  }
  return (object[key] = value);
};

/** Makes a member a number, ready for `++` or `--`. */
helpers.counter = (object, written, step) => {
  const key = written === 'length' || written === 'lastIndex' ? written : helpers.slot(object, written);
  if (typeof object[key] !== 'number') object[key] = helpers.toNumber(object[key]);
  if (key === 'length' && isArray(object) && step > 0) chargeItems(object.length + 1);
  state.key = key;
  return object;
};

/** Pays for listing the keys of a value. A map of Java's charges for that itself. */
const source = (helpers.source = value => {
  if (typeof value === 'string' || isArray(value)) chargeItems(value.length);
  if (typeof value === 'string' || isArray(value) || (isObject(value) && handleOf(value) === undefined)) charge(keysOf(value).length);
  return value;
});
