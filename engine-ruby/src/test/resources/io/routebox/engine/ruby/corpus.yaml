# io.routebox.testkit.AllowlistContract says what each list must do.
same:
  - "def f(a) return *a end; p ::Integer, f(1)"
  - |-
    p [7 / 2, -7 / 2, 7 % -3, 2**70, 7.0 / 2, 1e20, -0.0, 10.fdiv(4), 7.divmod(2), 5 <=> 3, 1 == 1.0, 1.eql?(1.0), ~5 & 0xff | 1 << 4 ^ 3]
  - |-
    p [2.567.round(2), 2.5.round, 1234.round(-2), -2.5.floor, 2.1.ceil, 255.to_s(16), -3.abs, 12.gcd(18), 5.clamp(1, 3), 3.between?(1, 5), 1234.digits, 65.chr, 99999999999999999999 + 1]
  - |-
    p [Math.sqrt(16), Math::PI.round(3), ::Float::INFINITY > 1, Integer('12'), Float('1.5'), '12px'.to_i, 'ff'.hex, '1.5e2'.to_f, nil.to_a, nil.to_i, String(1), Array(nil), Array(1..2)]
  - |-
    s = 'Hello, Wörld'; p [s.size, s.upcase, s.reverse, s[0], s[-5..], s[1, 3], s[/W\S+/], s.index('l'), s.split(', '), s.chars.first(2), s.start_with?('He'), s.include?('lo'), s * 2]
  - |-
    p [' a '.strip, 'a'.ljust(3, '.'), 'a'.center(5), 'a-b'.tr('-', '_'), 'aab'.squeeze, 'az'.succ, 'a.b'.partition('.'), 'ab'.delete_prefix('a'), 'ab'.bytes, 'A'.casecmp?('a'), 'a' <=> 'b', 'a' < 'b', 'ab'.sum]
  - |-
    n = 3; p ["a#{n}b#{n + 1}#{nil}#{[1, 'x']}#{:s}", "#{n}", 'a' 'b', "tab\t\"q\" \\ \u4e2d #", :"k#{n}", %w[a b], %i[a b], ?a, '#{n}']
  - |-
    p [format('%05.1f|%-3s|%x', 3.14159, 'a', 255), '%d-%s' % [1, :b], '%<a>d' % { a: 1 }, 'a,b'.sub(',', ';'), 'abab'.gsub(/(a)b/, '\1-'), 'ab'.gsub(/./) { |c| c.upcase * 2 }, 'ab'.gsub(/./, 'a' => '1')]
  - "text = <<~TEXT\n  one #{1 + 1}\n    two\nTEXT\np text.lines"
  - |-
    x = 'b'; p ['ab12' =~ /\d+/, $~[0], $&, $`, /(a)(#{x})/ =~ 'cab', $2, 'AB'.match?(/ab/i), 'a1b2'.scan(/[a-z]\d/), 'k=v'.match(/(?<k>\w)=(\w)/)[:k], Regexp.escape('a.b'), 'a' !~ /b/, "a\nb"[/a.b/m], Regexp.new('a+') === 'caa']
  - |-
    if /(?<key>\w+)=(?<value>\d+)/ =~ 'n=12' then p [key, value] end
  - |-
    a = [3, 1, 2, nil]; p [a.compact.sort, a.first(2), a.last, a[1..2], a[-2], a.index(2), a.include?(nil), a.count, a.rotate, a.compact.minmax, a.compact.sum, a - [1], a & [1, 9], a | [9], a + [5], [[1, [2]], 3].flatten, a.join('-'), [1, 2] <=> [1, 3], a.dup]
  - |-
    a = []; a << 1; a.push(2, 3); a.unshift(0); a[5] = 5; a.delete(2); a.insert(1, 9); a.compact!; a.map! { _1 * 2 }; a.sort!; a[0] += 1; a[9] ||= 7; p [a.shift, a.pop, a, Array.new(2) { |i| i }, Array.new(2, 'x')]
  - |-
    a = [1, 2, 3, 4]; p [a.select(&:even?), a.reject(&:even?), a.map { |x| x * x }, a.inject(:+), a.reduce(10) { |s, x| s - x }, a.inject(&:*), a.partition(&:odd?), a.each_slice(3).to_a, a.each_cons(3).to_a, a.zip(a.reverse), a.group_by(&:odd?), a.flat_map { |x| [x, x] }.tally]
  - |-
    a = %w[bb a ccc]; p [a.sort_by(&:size), a.max_by(&:size), a.min(2), a.sum(''), a.each_with_index.map { |s, i| [i, s] }, a.map.with_index(1) { |s, i| s * i }, a.each_with_object({}) { |s, h| h[s] = s.size }, a.find { |s| s.size == 1 }, a.grep(/b/), a.all?(String), a.none?(&:empty?), a.filter_map { |s| s.upcase if s.size > 1 }, a.take_while { |s| s != 'a' }, a.sort { |x, y| y <=> x }, a.uniq(&:size), a.to_h { |s| [s, 1] }]
  - |-
    h = { a: 1, 'b' => 2, [1] => 3 }; h[:c] = 4; p [h[:a], h[[1]], h.fetch(:z, 0), h.keys, h.values.sum, h.key?('b'), h.select { |_, v| v > 2 }, h.map { |k, v| [k, v] }.first, h.transform_values { _1 + 1 }, h.merge({ a: 9 }) { |_, x, y| x + y }, h.min_by { |_, v| -v }, h.sort_by { |_, v| -v }.to_h, h.invert, { **h, d: 5 }.size, h.slice(:a), h.sum { |_, v| v }, h.any? { |_, v| v > 3 }, { a: { b: 1 } }.dig(:a, :b), h == h.dup]
  - |-
    counts = Hash.new(0); 'abca'.each_char { |c| counts[c] += 1 }; counts.each_pair { |k, v| p [k, v] }; counts.each_with_index { |(k, v), i| p [k, v, i] }
  - |-
    s = Set.new([1, 2]); s << 2 << 3; p [s.to_a, s.include?(1), (s & [2]).to_a, (s - [1]).map { _1 + 1 }, s.subset?(Set[1, 2, 3, 4]), [1, 1].to_set.size, s == Set[3, 2, 1], s]
  - |-
    r = 1...5; p [r.to_a, r.include?(5), r.cover?(2.5), r.sum, r.size, r.min, r.max, r.first(2), r.last, r.map { _1 * 2 }, ('a'..'c').to_a, (1..).cover?(9), (..3) === 2, r, r.select(&:even?), 3.times.to_a, 1.upto(3).map(&:to_s), 3.downto(1).to_a]
  - |-
    a, (b, c), *d, e = 1, [2, 3], 4, 5, 6; a, b = b, a; f, = [7, 8]; *, g = 1, 2; h = *d; i = 1, *d, 2; j = [0, 0]; j[0], j[1] = d; p [a, b, c, d, e, f, g, h, i, j, [*d, *d]]
  - |-
    LIMIT = 2; $total = 1; @seen = nil; @seen ||= []; $total += LIMIT; x = true; x &&= false; p [LIMIT, $total, @seen, x, !x, (x or 1), (1 and nil), (not nil), x ? 1 : 2, nil&.size]
  - |-
    def f(a, b = a * 2, *c, d, e: 5, g:, **h, &k) [a, b, c, d, e, g, h, k&.call(1)] end; p f(1, 2, g: 3), f(1, 2, 3, 4, e: 0, g: 1, z: 2) { |x| x + 1 }, f(*[1, 2], **{ g: 1 })
  - |-
    def self.each_pair() return 0 unless block_given?; [yield(1, 2), yield([3, 4]), yield] end; def two() return 1, 2 end; p each_pair, each_pair { |a, b| [a, b] }, two
  - |-
    add = ->(a, b = 1) { a + b }; loose = proc { |a, b| [a, b] }; n = 0; bump = -> { n += 1 }; bump.(); bump[]; p [add.call(1), loose.call([1, 2]), n, [1].map(&add), [[1, 2]].map { |a, | a }, 5.then { |x| y = x; y + 1 }, [1].each { |v; n| n = v }, n]
  - |-
    i = 0; out = []; while i < 9 do i += 1; next if i.odd?; break if i > 6; out << i end; begin out << :once end until true; for a, b in [[1, 2]] do out << a + b end; out << loop { break 5 }; 0.step(4, 2) { out << _1 }; p out, [1, 2].each { |v| break v * 9 }
  - |-
    kinds = [1, 'a', nil, 7.5, [1], :s].map { |v| case v when 0..5, 9 then :small when String, Symbol then :text when nil then :none when *[[1]] then :list else :other end }; p kinds, (case when false then 1 else 2 end), (unless true then 1 end), (if false then 1 elsif true then 2 end)
  - |-
    tries = 0; log = []; begin; tries += 1; raise ArgumentError, 'no' if tries < 3; rescue TypeError, ArgumentError => e; log << e.message; retry; else; log << :else; ensure; log << :ensure; end; p log, (Integer('x') rescue -1), ({}.fetch(:a) rescue $!.message), (1 / 0 rescue $!.is_a?(ZeroDivisionError))
  - |-
    def find() [1, 2].each { |x| return x if x > 1 }; 0 end; value = (size = 1 if true); p find, value, size, 1.is_a?(Numeric), 'a'.frozen?, :a.to_s, 'a'.to_sym, 1.tap { |x| x + 1 }
  - |-
    p [[1, 2, 4].chunk_while { |a, b| b == a + 1 }.to_a, [1, 2, 4].slice_when { |a, b| b > a + 1 }.map(&:sum), (0...6).step(2).map { _1 + 1 }, (1.0..2.0).step(0.5).to_a, [5, 6, 7].values_at(0, -1, 0..1), [[1, 2], [3, 4]].transpose, String.new('a') << 'b']
refused:
  - |-
    class A; end
  - |-
    module A; end
  - |-
    class << self; end
  - |-
    alias a b
  - |-
    alias $a $b
  - |-
    undef a
  - |-
    @@a = 1
  - |-
    @@a
  - |-
    `id`
  - |-
    `id #{1}`
  - |-
    self
  - |-
    super
  - |-
    super(1)
  - |-
    defined?(a)
  - |-
    BEGIN { 1 }
  - |-
    END { 1 }
  - |-
    __ENCODING__
  - |-
    __FILE__
  - |-
    1r
  - |-
    1i
  - |-
    loop { redo }
  - |-
    if (1 == 1)..(2 == 2) then 1 end
  - |-
    if /a/ then 1 end
  - |-
    url.host += 'a'
  - |-
    Math::A ||= 1
  - |-
    case 1; in Integer then 1; end
  - |-
    def f(...) f(...) end
