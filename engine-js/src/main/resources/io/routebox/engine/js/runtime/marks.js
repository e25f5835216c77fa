// Tells Java where the code of each derived read begins and ends, in the runs whose results are to be stored.

/** As in Marks.Kind and Values. */
const [NOTE, CLOSE, MARK_KINDS, MAX_MEMBERS] = [0, 4, 5, 1000];
const OTHER = freeze(['other', 0]);

const scalarForTerm = value => (typeof value === 'bigint' ? (value >= -(2n ** 63n) && value < 2n ** 63n ? ['big', `${value}`] : OTHER) : isObject(value) || value === undefined ? OTHER : value);

const { getTime } = Date.prototype;
const { toString: tagOf } = Object.prototype;
const dateForTerm = value => (apply(tagOf, value, []) === '[object Date]' && isInteger(apply(getTime, value, [])) ? ['date', apply(getTime, value, [])] : OTHER);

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

helpers.mark = (code, ...values) => {
  // A note is about values that cannot change, so once is enough.
  if (code % MARK_KINDS === NOTE) state.noted[code] = true;
  exchange(followedBy(['mark', code], values, forTerm));
};

helpers.marked = (code, value) => {
  if (state.noted !== null) ask('mark', code, code % MARK_KINDS === CLOSE ? null : forTerm(value));
  return value;
};
