# io.routebox.testkit.AllowlistContract says what each list must do.
same:
  - "do { println 1 } while (false)"
  - "def f(x) { x }; println([1].collect(this.&f))"
  - "println([*: [a: 1]])"
  - "def f(Map m) { m }; println f(a: 1); def v; println v"
  - |-
    println([7 / 2, 7.intdiv(2), -7 % 3, 2 ** 10, 2 ** 70, 1.5 + 1, 1.5d * 2, 5 <=> 3, 1 == 1.0, ~5 & 0xff | 1 << 4 ^ 3, -8 >>> 28, Integer.MAX_VALUE + 1, 10G * 3, 1 / 3])
  - |-
    def n = 3; println([-n, +n, n++, ++n, n--, --n, !n, n ? 'y' : 'n', null ?: 0, n > 1 && n < 5 || false, n in [3], n !in [3], n instanceof Integer])
  - |-
    println([2.567.round(2), Math.max(1, 2L), Math.abs(-1.5d), Math.floorMod(-1, 3), (-3).abs(), 3.9 as int, '12' as Integer, (int) 3.9d, Integer.parseInt('7'), '1.5'.toDouble(), 12.toString(), Long.valueOf('9')])
  - |-
    def s = 'Hello, Wörld'; println([s.size(), s.toUpperCase(), s.reverse(), s[0], s[-5..-1], s.substring(1, 3), s.indexOf('l'), s.split(', ') as List, s.tokenize(' ,'), s.startsWith('He'), s * 2, s.take(2), s.hashCode(), s.padLeft(14, '.'), s.replace('l', 'L'), ' a '.trim(), 'a' < 'b'])
  - |-
    def n = 3; println(["a${n}b$n ${[1, 'x']} ${[a: 1]} ${null}", "$n" == '3', String.format('%03d|%s', n, 'a'), 'a' + 1 + null, new StringBuilder().append(1).append('b').toString(), String.join('-', ['a', 'b'])])
  - |-
    def m = 'k=12' =~ /(\w)=(\d+)/; println([m.find(), m.group(2), m[0][1], 'abc' ==~ /a.c/, 'a1b2'.findAll(/\d/), 'ab'.replaceAll(/(a)/, '$1$1'), 'ab'.replaceAll(/./) { it.toUpperCase() }, 'a.b'.matches('a\\.b'), (~/a+/).matcher('aa').matches()])
  - |-
    def a = [3, 1, 2]; println([a.toSorted(), a[0], a[-1], a[0..1], a + [4], a - [1], a.contains(2), a.sum(), a.max(), a.min { -it }, a.reverse(), a.join('-'), [[1, [2]], 3].flatten(), a.take(2), a.drop(2), a.indexOf(2), a.intersect([1]), [1, 1].unique(), a * 2, [*a, 9]])
  - |-
    def a = [1, 2, 3, 4]; println([a.findAll { it % 2 }, a.collect { it * it }, a.inject(0) { s, x -> s + x }, a.groupBy { it % 2 }, a.collate(3), a.any { it > 3 }, a.every { it > 3 }, a.find { it > 1 }, a.count { it > 1 }, a.collectEntries { [it, -it] }, a.collectMany { [it, it] }.size(), a.split { it < 3 }, a.withIndex(), a.findResults { it > 2 ? it : null }, a.grep(2..3), a.sort(false) { -it }])
  - |-
    def a = []; a << 1; a.add(2); a.addAll([3, 4]); a[5] = 6; a[0] += 9; a.remove(1); a.removeAll { it == null }; a.eachWithIndex { x, i -> println "$i:$x" }
  - |-
    def m = [a: 1, 'b': 2, (1 + 1): 3]; m.c = 4; m['a']++; println([m.a, m[2], m.z, m.getOrDefault('z', 0), m.keySet(), m.values().sum(), m.findAll { k, v -> v > 2 }, m.collect { it.key }, m + [d: 5], [*: m, e: 6].size(), m.containsKey('b'), m.max { it.value }.key, m.sort { -it.value }])
  - |-
    def counts = [:].withDefault { 0 }; 'abca'.toList().each { counts[it] += 1 }; println counts
  - |-
    def s = [1, 2, 2] as Set; s << 3; def t = new TreeSet<>([3, 1]); println([s, s.contains(1), t, (1..<4).toList(), (3..1).collect { it }, 2 in 1..3, ('a'..'c').toList(), (1..4).from])
  - |-
    def people = [[name: 'a', age: 1], [name: 'bb', age: 2]]; def none = null; println([people*.name, people.age, people*.name*.size(), none?.size(), people.collect(this.&label)]); def label(p) { "$p.name$p.age" }
  - |-
    def (a, b) = [1, 2]; (a, b) = [b, a]; int[] xs = new int[2]; xs[1] = 5; String[] ys = ['p'] as String[]; long big = 1; double d = 1; char c = 'x'; println([a, b, xs.length, xs[1], ys[0], big, d, c, new int[] {1, 2}.length])
  - |-
    def f(a, b = a * 2) { [a, b] }; static int g(int... all) { all.length }; def h(Map named) { named.x }; println([f(1), f(1, 5), f(*[7, 8]), g(1, 2), h(x: 3)])
  - |-
    def n = 0; def bump = { int by = 1 -> n += by }; bump(); bump.call(2); def add = (a, b) -> a + b; println([n, add(1, 2), { -> 4 }()])
  - |-
    def out = []; for (int i = 0; i < 9; i++) { if (i % 2) continue; else if (i > 5) break; out << i }; for (x in [7]) out << x; int j = 0; while (j < 2) j++; do { out << j } while (false); for (;;) break; 2.times { out << it }; 1.upto(2) { out << it }; println out
  - |-
    println([1, 'a', null, 7.5, 20].collect { v -> switch (v) { case 0..5: return 'small'; case String: return 'text'; case null: return 'none'; case { it > 10 }: return 'big'; default: return 'other' } } + switch (2) { case 1, 2 -> 'low'; default -> 'high' })
  - |-
    def log = []; try { assert true; throw new IllegalStateException('no') } catch (IllegalArgumentException | IllegalStateException e) { log << e.message } finally { log << 'finally' }; try { 1.intdiv(0) } catch (ArithmeticException e) { log << 'zero' }; println log
  - "import java.util.stream.Collectors\nimport static java.lang.Math.abs\nprintln([['1', '22', '-3'].stream().filter(s -> s != '1').map(Integer::parseInt).sorted().collect(Collectors.toList()), abs(-1), ['a', 'bb'].stream().mapToInt(String::length).sum(), ['a', 'bb'].stream().max(Comparator.comparing(s -> s.size())).get(), Optional.ofNullable(null).orElse(1), List.of(1).stream().anyMatch { it > 0 }])"
  - |-
    println(['abc'.takeRight(1), 'abc'.dropRight(1), [1, 2, 1].findIndexValues { it == 1 }, [1, 2].stream().toArray() as List, [2, 1].stream().collect(java.util.stream.Collectors.toCollection(ArrayList::new))])
refused:
  - |-
    class A {}; 1
  - |-
    @Deprecated def f() {}; 1
  - |-
    package a; 1
  - |-
    url.@host
  - |-
    synchronized (invokers) { 1 }
  - |-
    try (def a = null) { 1 }
  - |-
    new Object() {}
  - |-
    enum A { B }; 1
  - |-
    record A(int b) {}; 1
