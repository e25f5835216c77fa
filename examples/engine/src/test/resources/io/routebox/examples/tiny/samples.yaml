# The scripts that the contract runs. io.routebox.testkit.Sample says what each has to do.
SECOND:
  - "[at(invokers, 1)]"
  - "gray = p -> equal(p.getUrl().getParameter('env'), 'gray'); filter(invokers, gray)"
OUT_OF_ORDER: "[at(invokers, 2), at(invokers, 0), at(invokers, 2)]"
NOBODY: "[]"
ZONE_BY_ARGUMENT: "zone = at(invocation.getArguments(), 0); filter(invokers, p -> equal(p.getUrl().getParameter('zone'), zone))"
ZONE_BY_ATTACHMENT: "zone = invocation.getAttachment('zone'); filter(invokers, p -> equal(p.getUrl().getParameter('zone'), zone))"
AVAILABLE: "filter(invokers, p -> p.isAvailable())"
ORG_ID: "if(equal(at(invocation.getArguments(), 0).getOrgId(), 7), [at(invokers, 1)], invokers)"
LONG_ID: "if(equal(text(at(invocation.getArguments(), 0)), '9007199254740993'), [at(invokers, 1)], invokers)"
NO_CREDENTIALS: "p = at(invokers, 1); if(p.getUrl().hasParameter('password'), invokers, [p])"
RANDOM_QUARTER: "[at(invokers, if(less(random(4), 1), 0, 1))]"
PRINT: "print('hello'); invokers"
MALFORMED: "x = 1;\nfilter(invokers,, x)"
THROWS: ["x = 1;\nfail('no')", "x = 1;\nat(invokers, 3)"]
NO_LIST: ["1", "at(invokers, 0)", "['a']"]
DENIED: ["x = 1;\nexit(1)", "x = 1;\nurl.getClass()"]
CREATE_FILE: "write('@FILE@', 'x'); invokers"
CONNECT: "connect('127.0.0.1', @PORT@); invokers"
REACH_OUT: ["read('@FILE@')", "invocation.getClass().forName('java.lang.Runtime')"]
TAMPER: ["invocation.setAttachment('zone', 'east'); invokers", "at(invocation.getArguments(), 0).clear(); invokers"]
LEAVE_MARK: "found = mark; mark = 1; [at(invokers, 0)]"
LOOP: "times(@N@, i -> i); invokers"
RECURSE: "down = n -> if(less(n, @N@), down(add(n, 1)), invokers); down(1)"
MAKE_STRING: "repeat('a', @N@); invokers"
MAKE_COLLECTION: "range(@N@); invokers"
ALLOCATE: "times(@N@, i -> repeat('a', 100000)); invokers"
RUNAWAY:
  - "times(999999999999, i -> times(999999999999, j -> j))"
  - "again = n -> again(n); again(1)"
  - "s = 'ab'; times(60, i -> s = repeat(s, 2)); invokers"
