// Tells Java where the code of each derived read begins and ends, in the runs whose results are to be stored.

/** As in Marks.Kind and Values. AGAIN is the realm's own, for a read whose answer it has. */
const NOTE = 0, OPEN = 1, CLOSE = 4, AGAIN = 7, MAX_MEMBERS = 1000;
const OTHER = freeze(['other', 0]);

const scalarForTerm = value => (typeof value === 'bigint' ? (value >= -(2n ** 63n) && value < 2n ** 63n ? ['big', `${value}`] : OTHER) : isObject(value) || value === undefined ? OTHER : value);

const { getTime } = Date.prototype;
const { toString: tagOf } = Object.prototype;
function dateForTerm(value) {
  const millis = apply(tagOf, value, []) === '[object Date]' ? apply(getTime, value, []) : NaN;
  return isInteger(millis) ? ['date', millis] : OTHER;
}

/** A value as it crosses for a term. No code of the script's runs, and nothing of the call is read. */
function forTerm(value) {
  if (!isObject(value)) return scalarForTerm(value);
  if (value === invocation || value === context) return ['view', value === context ? 'CONTEXT' : 'INVOCATION'];
  if (handleOf(value) !== undefined) return ['java', handleOf(value)];
  const prototype = getPrototypeOf(value);
  if (prototype === Date.prototype && ownKeys(value).length === 0) return dateForTerm(value);
  // A collection with a member of its own may not search as others do.
  if (prototype === Set.prototype && value.size <= MAX_MEMBERS && ownKeys(value).length === 0) {
    const items = [];
    sets.forEach(value, item => (items[items.length] = scalarForTerm(item)));
    return ['members', items];
  }
  const isPlain = isArray(value) && (prototype === Array.prototype || prototype === JavaList.prototype) && value.length <= MAX_MEMBERS;
  return isPlain && ownKeys(value).length === value.length + 1 ? ['members', copyOf(value, scalarForTerm)] : OTHER;
}

// A site in a loop mostly says the same again, and each call of Java is dear. So a run's visits of sites
// are kept as a tree of their marks. A visit that follows an earlier one is held back until it leaves
// that path or asks Java anything, and is dropped if it does neither.

/**
 * A place for a mark that comes after `before`. Once it has one, it leads on to the `next` mark, and has
 * an `other` place beside it. `depth` counts the sites that are then open.
 */
const placeAfter = before => ({ before, code: -1, expects: -1, value: undefined, more: undefined, depth: 0, next: null, other: null });

/** The first place of the tree. */
let visits = null;

/** Where the visit stands, if Java has had all of it. `state.at` is then NOWHERE, and else says where. */
let toldUpTo = null;
const NOWHERE = (state.at = placeAfter(null));

/** A run that needs more calls here than it can afford goes on without marks. One of Java counts as many. */
let callsLeft = 0;
const CALL_OF_JAVA = 16;

function allowMarks(calls) {
  callsLeft = calls;
  state.noted = calls > 0 ? create(null) : null;
  state.at = visits = calls > 0 ? placeAfter(null) : NOWHERE;
  toldUpTo = null;
}

/** Whether a value is the same for a term whenever it is the same here. */
const isFixed = value => !isObject(value) || value === invocation || value === context;

/** `value` and `more` are those of the holes, or for AGAIN what was learned. */
helpers.mark = (code, value, more) => {
  var mark = toldUpTo ?? state.at;
  while (mark.other !== null && !(mark.code === code && mark.value === value && (mark.expects === code || isSame(mark, value, more)))) mark = mark.other;
  if (mark.other !== null && toldUpTo === null) state.at = mark.next;
  else tell(mark.other === null ? fill(mark, code, value, more) : mark);
  if (--callsLeft < 0) giveUpMarks();
};

const isSame = (mark, value, more) => is(mark.value, value) && (more === undefined || arrays.every(more, (item, i) => is(item, mark.more[i])));

function fill(place, code, value, more) {
  const { before } = place;
  const mark = code === AGAIN || (isFixed(value) && arrays.every(more ?? [], isFixed)) ? place : placeAfter(before);
  mark.code = code;
  // The written script compares one value, and takes the two zeros for the same.
  mark.expects = value === 0 || more !== undefined ? -1 : code;
  mark.value = value;
  mark.more = more;
  mark.depth = (before?.depth ?? 0) + ((code & 7) === OPEN ? 1 : (code & 7) === CLOSE ? -1 : 0);
  mark.next = mark.depth === 0 ? visits : placeAfter(mark);
  mark.other = placeAfter(before);
  return mark;
}

/** Passes on a mark, and first those before it that were held back. */
function tell(last) {
  const path = [last];
  for (let mark = last.before; mark !== null && toldUpTo === null; mark = mark.before) path[path.length] = mark;
  state.at = NOWHERE;
  for (let i = path.length - 1; i >= 0 && state.noted !== null; i--) {
    const { code, value, more } = path[i];
    callsLeft -= (code === AGAIN || isFixed(value)) && arrays.every(more ?? [], isFixed) ? CALL_OF_JAVA : 32 * CALL_OF_JAVA;
    if (code === AGAIN) exchange(value.request);
    else heed(exchange(followedBy(['mark', code, forTerm(value)], more ?? [], forTerm)), code);
  }
  toldUpTo = last.depth === 0 ? null : last.next;
  if (last.depth === 0) state.at = visits;
}

/** Follows Marks.Advice. `state.noted` has the sites that need no more marks, and why. */
function heed(advice, code) {
  if (advice === 'LOST') {
    state.noted = null;
  } else if (advice === 'FORGET') {
    visits = placeAfter(null);
    for (const site in state.noted) if (state.noted[site] === 'NONE') state.noted[site] = false;
  } else if ((code & 7) === NOTE || ((code & 7) === CLOSE && advice === 'SPENT')) {
    state.noted[(code >> 3) & 511] = advice;
  }
}

function giveUpMarks() {
  ask('unmarked');
  allowMarks(0);
}
