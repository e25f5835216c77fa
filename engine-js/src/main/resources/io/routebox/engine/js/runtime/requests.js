// Carries the requests of a script's lifted form to Java (Requests.java), and their replies back.

/** As in Members. */
const MAX_MEMBERS = 1000;

/** A call of Java takes some microseconds. A script that needs more than these runs in its plain form. */
const MAX_CROSSINGS = 600;

const OTHER = freeze(['other', 0]);
const { getTime } = Date.prototype;
const { toString: tagOf } = Object.prototype;

/** For this run: Java's number for each deferred value, and for each site the replies so far, by operand. */
let deferred = null;
let replies = null;
let crossings = 0;

/** It has no members and no prototype, so any use but a request throws. */
function newDeferred(number) {
  const value = freeze(create(null));
  maps.set((deferred ??= new Map()), value, number);
  return value;
}

const isDeferred = value => deferred !== null && maps.has(deferred, value);
const scalarForTerm = value => (typeof value === 'bigint' ? (value >= -(2n ** 63n) && value < 2n ** 63n ? ['big', `${value}`] : OTHER) : value === undefined ? ['undefined', 0] : isObject(value) ? OTHER : value);

function itemsForTerm(methods, collection) {
  const items = [];
  methods.forEach(collection, (value, key) => (items[items.length] = scalarForTerm(key)));
  return ['MAP', items];
}

/** A copy of a value. No code of the script's runs, and nothing of the call is read. */
function forTerm(value) {
  if (!isObject(value)) return scalarForTerm(value);
  if (isDeferred(value)) return ['deferred', maps.get(deferred, value)];
  if (value === invocation || value === context) return ['view', value === context ? 'CONTEXT' : 'INVOCATION'];
  if (handleOf(value) !== undefined) return ['java', handleOf(value)];
  if (typeof value === 'function') return OTHER;
  const prototype = getPrototypeOf(value);
  if (isArray(value) && value.length > MAX_MEMBERS) return OTHER;
  // A value with a member of its own may not act as others of its kind do.
  const keys = ownKeys(value);
  if (prototype === Object.prototype) return keys.length <= MAX_MEMBERS && !hasOwn(value, 'get') && !hasOwn(value, 'hasOwnProperty') && !hasOwn(value, 'containsKey') && !hasOwn(value, 'getOrDefault') && !hasOwn(value, 'fetch') && !hasOwn(value, 'dig') ? ['OBJECT', copyOf(keys, key => (typeof key === 'string' ? key : OTHER))] : OTHER;
  if (prototype === RegExp.prototype) return keys.length === 1 && value.lastIndex === 0 ? ['regex', `${regexes.flags(value)}/${regexes.source(value)}`] : OTHER;
  if (prototype === Array.prototype || prototype === JavaList.prototype) return isArray(value) && keys.length === value.length + 1 ? ['LIST', copyOf(value, scalarForTerm)] : OTHER;
  if (keys.length > 0) return OTHER;
  if (prototype === Set.prototype || prototype === Map.prototype) {
    const methods = prototype === Set.prototype ? sets : maps;
    return methods.size(value) <= MAX_MEMBERS ? itemsForTerm(methods, value) : OTHER;
  }
  const millis = prototype === Date.prototype && apply(tagOf, value, []) === '[object Date]' ? apply(getTime, value, []) : NaN;
  return isInteger(millis) ? ['date', millis] : OTHER;
}

function cross(site, operands) {
  if (++crossings > MAX_CROSSINGS) end('abandon');
  const reply = exchange(followedBy(['request', site], operands, forTerm));
  return typeof reply === 'function' ? reply(operands) : reply;
}

Object.assign(UNWRAPPERS, { deferred: newDeferred, same: index => operands => operands[index], undefined: () => undefined });

/** Whether a value is the same to a request whenever it is the same key of a Map, which has one zero. */
const isFixed = value => (isObject(value) ? value === invocation || value === context || isDeferred(value) : value !== 0 || is(value, 0));

/** In a loop, a site mostly gets the same operands again. */
helpers.request = (site, ...operands) => {
  var known = ((replies ??= [])[site] ??= new Map());
  for (var i = 0; known !== null && i < operands.length; i++) {
    var next = maps.get(known, operands[i]);
    if (operands[i] === 0 ? !isFixed(operands[i]) : next === undefined && !isFixed(operands[i])) next = null;
    else if (next === undefined) maps.set(known, operands[i], (next = new Map()));
    known = next;
  }
  return known === null ? cross(site, operands) : (known.reply ??= [cross(site, operands)])[0];
};

/** A request that draws a number, changes a digest or makes a list. Earlier replies may no longer hold. */
helpers.effect = (site, ...operands) => ((replies = null), cross(site, operands));

function forgetRequests() {
  deferred = replies = null;
  crossings = 0;
}
