// Counts steps and depth here, and settles with the run's budget in Java once per tank of fuel.

const [MAX_DEPTH, MAX_STRING, MAX_ITEMS, REGEX_ALLOWED] = settings;
const TANK = 1000;
const ITEMS_PER_STEP = 16;
const CHARACTERS_PER_STEP = 64;

/** A value that no script has. */
const NOTHING = {};

/** The state of the run under way. Between runs it is over, so no script code can run. */
const state = { fuel: -1, depth: 0, over: true, object: undefined, key: undefined, invokers: NOTHING, newList: NOTHING, parameters: undefined };
let lastThrown;
let lastThrownAt = -1;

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

function refuel() {
  if (state.over) stop();
  if (state.depth > MAX_DEPTH) limit('CALL_DEPTH');
  const used = TANK - state.fuel;
  state.fuel = TANK;
  if (host('charge', used) !== null) stop();
}

function charge(steps) {
  if ((state.fuel -= steps) < 0) refuel();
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
function caught(error) {
  if (!state.over && error !== lastThrown && host('caught', error) !== null) state.over = true;
  if (state.over) {
    state.fuel = -1;
    throw error;
  }
  if (error === lastThrown || !(error instanceof RangeError) || typeof error.message !== 'string') return;
  const says = words => strings.includes(error.message, words);
  const name = says('call stack') || says('nested that deep') ? 'CALL_DEPTH' : says('string length') ? 'STRING_LENGTH' : says('array length') || says('too many') ? 'COLLECTION_SIZE' : null;
  if (name === null) return;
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

helpers.undefinedName = name => {
  throw new ReferenceError(`${name} is not defined`);
};

helpers.sized = list => {
  chargeItems(list.length);
  return list;
};

/** Checks a key before it is set, since one far index makes an array of that length. */
helpers.slot = (object, written) => {
  const key = isObject(written) ? `${written}` : written;
  if ((key === 'length' || key === 'lastIndex') && isCountedBy(object)) deny(`setting ${key} by a computed name`);
  if (isArray(object)) {
    if ((typeof key !== 'string' || key.length < 24) && key >= MAX_ITEMS) limit('COLLECTION_SIZE');
  }
  state.object = object;
  return (state.key = key);
};

/** Whether built-ins take the `length` or `lastIndex` of an object as a number. */
const isCountedBy = object => object instanceof RegExp || object?.[iterator] !== undefined;

helpers.resize = (object, key, operator, operand) => {
  let value = operator === null ? operand : operator(object[key], operand);
  if (isCountedBy(object)) value = numeric(value);
  if (key === 'length' && isCountedBy(object)) chargeItems(value);
  return (object[key] = value);
};

/** Makes a member a number, ready for `++` or `--`. */
helpers.counter = (object, written) => {
  const key = written === 'length' || written === 'lastIndex' ? written : helpers.slot(object, written);
  if (typeof object[key] !== 'number') object[key] = helpers.toNumber(object[key]);
  state.key = key;
  return object;
};

/** Pays for listing the keys of a value. */
const source = (helpers.source = value => {
  if (typeof value === 'string' || isArray(value)) chargeItems(value.length);
  if (isObject(value) || typeof value === 'string') charge(keysOf(value).length);
  return value;
});
