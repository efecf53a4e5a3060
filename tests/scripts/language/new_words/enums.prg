// Words that release 0.1.0 did not know as syntax or as built in, as enums and their members.
// None of them may ever be reserved.

enum struct { struct = 1 }
enum ref { ref = 2 }
enum map { map = 3 }
enum vec2 { vec2 = 4 }
enum vec3 { vec3 = 5 }
enum function { function = 6 }
enum switch { switch = 7 }
enum case { case = 8 }
enum default { default = 9 }
enum var { var = 10 }
enum do { do = 11 }
enum none { none = 12 }
enum event { event = 13 }
enum defer { defer = 14 }
enum branch { branch = 15 }
enum every { every = 16 }
enum race { race = 17 }
enum sync { sync = 18 }
enum on { on = 19 }
enum atomic { atomic = 20 }
enum budget { budget = 21 }
enum export { export = 22 }
enum as { as = 23 }
enum test { test = 24 }
enum mock { mock = 25 }
enum assert { assert = 26 }
enum owner { owner = 27 }
enum send { send = 28 }
enum deltaTime { deltaTime = 29 }
enum x { x = 30 }
enum y { y = 31 }
enum z { z = 32 }
enum dot { dot = 33 }
enum cross { cross = 34 }
enum length { length = 35 }
enum distance { distance = 36 }
enum normalize { normalize = 37 }
enum lerp { lerp = 38 }
enum get { get = 39 }
enum contains { contains = 40 }
enum remove { remove = 41 }
enum keys { keys = 42 }
enum values { values = 43 }
enum sort { sort = 44 }
enum sortBy { sortBy = 45 }
enum reverse { reverse = 46 }
enum shuffle { shuffle = 47 }
enum slice { slice = 48 }
enum find { find = 49 }
enum clear { clear = 50 }
enum filter { filter = 51 }
enum transform { transform = 52 }
enum any { any = 53 }
enum all { all = 54 }
enum split { split = 55 }
enum join { join = 56 }
enum replace { replace = 57 }
enum trim { trim = 58 }
enum upper { upper = 59 }
enum lower { lower = 60 }
enum startsWith { startsWith = 61 }
enum endsWith { endsWith = 62 }
enum PI { PI = 63 }
enum pow { pow = 64 }
enum exp { exp = 65 }
enum log { log = 66 }
enum tan { tan = 67 }
enum asin { asin = 68 }
enum acos { acos = 69 }
enum atan { atan = 70 }
enum sign { sign = 71 }

// Each begins a declaration: of a global, of a function and of a parameter.
struct g1 = struct.struct; ref g2 = ref.ref; map g3 = map.map; vec2 g4 = vec2.vec2; vec3 g5 = vec3.vec3;
function g6 = function.function; switch g7 = switch.switch; case g8 = case.case; default g9 = default.default;
var g10 = var.var; do g11 = do.do; none g12 = none.none; event g13 = event.event; defer g14 = defer.defer;
branch g15 = branch.branch; every g16 = every.every; race g17 = race.race; sync g18 = sync.sync; on g19 = on.on;
atomic g20 = atomic.atomic; budget g21 = budget.budget; export g22 = export.export; as g23 = as.as;
test g24 = test.test; mock g25 = mock.mock; assert g26 = assert.assert; owner g27 = owner.owner;
send g28 = send.send; deltaTime g29 = deltaTime.deltaTime; x g30 = x.x; y g31 = y.y; z g32 = z.z;
dot g33 = dot.dot; cross g34 = cross.cross; length g35 = length.length; distance g36 = distance.distance;
normalize g37 = normalize.normalize; lerp g38 = lerp.lerp; get g39 = get.get; contains g40 = contains.contains;
remove g41 = remove.remove; keys g42 = keys.keys; values g43 = values.values; sort g44 = sort.sort;
sortBy g45 = sortBy.sortBy; reverse g46 = reverse.reverse; shuffle g47 = shuffle.shuffle; slice g48 = slice.slice;
find g49 = find.find; clear g50 = clear.clear; filter g51 = filter.filter; transform g52 = transform.transform;
any g53 = any.any; all g54 = all.all; split g55 = split.split; join g56 = join.join; replace g57 = replace.replace;
trim g58 = trim.trim; upper g59 = upper.upper; lower g60 = lower.lower; startsWith g61 = startsWith.startsWith;
endsWith g62 = endsWith.endsWith; PI g63 = PI.PI; pow g64 = pow.pow; exp g65 = exp.exp; log g66 = log.log;
tan g67 = tan.tan; asin g68 = asin.asin; acos g69 = acos.acos; atan g70 = atan.atan; sign g71 = sign.sign;

struct f1(struct value) { return (struct)(int)value; }
ref f2(ref value) { return (ref)(int)value; }
map f3(map value) { return (map)(int)value; }
vec2 f4(vec2 value) { return (vec2)(int)value; }
vec3 f5(vec3 value) { return (vec3)(int)value; }
function f6(function value) { return (function)(int)value; }
switch f7(switch value) { return (switch)(int)value; }
case f8(case value) { return (case)(int)value; }
default f9(default value) { return (default)(int)value; }
var f10(var value) { return (var)(int)value; }
do f11(do value) { return (do)(int)value; }
none f12(none value) { return (none)(int)value; }
event f13(event value) { return (event)(int)value; }
defer f14(defer value) { return (defer)(int)value; }
branch f15(branch value) { return (branch)(int)value; }
every f16(every value) { return (every)(int)value; }
race f17(race value) { return (race)(int)value; }
sync f18(sync value) { return (sync)(int)value; }
on f19(on value) { return (on)(int)value; }
atomic f20(atomic value) { return (atomic)(int)value; }
budget f21(budget value) { return (budget)(int)value; }
export f22(export value) { return (export)(int)value; }
as f23(as value) { return (as)(int)value; }
test f24(test value) { return (test)(int)value; }
mock f25(mock value) { return (mock)(int)value; }
assert f26(assert value) { return (assert)(int)value; }
owner f27(owner value) { return (owner)(int)value; }
send f28(send value) { return (send)(int)value; }
deltaTime f29(deltaTime value) { return (deltaTime)(int)value; }
x f30(x value) { return (x)(int)value; }
y f31(y value) { return (y)(int)value; }
z f32(z value) { return (z)(int)value; }
dot f33(dot value) { return (dot)(int)value; }
cross f34(cross value) { return (cross)(int)value; }
length f35(length value) { return (length)(int)value; }
distance f36(distance value) { return (distance)(int)value; }
normalize f37(normalize value) { return (normalize)(int)value; }
lerp f38(lerp value) { return (lerp)(int)value; }
get f39(get value) { return (get)(int)value; }
contains f40(contains value) { return (contains)(int)value; }
remove f41(remove value) { return (remove)(int)value; }
keys f42(keys value) { return (keys)(int)value; }
values f43(values value) { return (values)(int)value; }
sort f44(sort value) { return (sort)(int)value; }
sortBy f45(sortBy value) { return (sortBy)(int)value; }
reverse f46(reverse value) { return (reverse)(int)value; }
shuffle f47(shuffle value) { return (shuffle)(int)value; }
slice f48(slice value) { return (slice)(int)value; }
find f49(find value) { return (find)(int)value; }
clear f50(clear value) { return (clear)(int)value; }
filter f51(filter value) { return (filter)(int)value; }
transform f52(transform value) { return (transform)(int)value; }
any f53(any value) { return (any)(int)value; }
all f54(all value) { return (all)(int)value; }
split f55(split value) { return (split)(int)value; }
join f56(join value) { return (join)(int)value; }
replace f57(replace value) { return (replace)(int)value; }
trim f58(trim value) { return (trim)(int)value; }
upper f59(upper value) { return (upper)(int)value; }
lower f60(lower value) { return (lower)(int)value; }
startsWith f61(startsWith value) { return (startsWith)(int)value; }
endsWith f62(endsWith value) { return (endsWith)(int)value; }
PI f63(PI value) { return (PI)(int)value; }
pow f64(pow value) { return (pow)(int)value; }
exp f65(exp value) { return (exp)(int)value; }
log f66(log value) { return (log)(int)value; }
tan f67(tan value) { return (tan)(int)value; }
asin f68(asin value) { return (asin)(int)value; }
acos f69(acos value) { return (acos)(int)value; }
atan f70(atan value) { return (atan)(int)value; }
sign f71(sign value) { return (sign)(int)value; }

program locals trigger_on_init { // set budget: 0
  struct v1 = f1(g1); ref v2 = f2(g2); map v3 = f3(g3); vec2 v4 = f4(g4); vec3 v5 = f5(g5); function v6 = f6(g6);
  switch v7 = f7(g7); case v8 = f8(g8); default v9 = f9(g9); var v10 = f10(g10); do v11 = f11(g11);
  none v12 = f12(g12); event v13 = f13(g13); defer v14 = f14(g14); branch v15 = f15(g15); every v16 = f16(g16);
  race v17 = f17(g17); sync v18 = f18(g18); on v19 = f19(g19); atomic v20 = f20(g20); budget v21 = f21(g21);
  export v22 = f22(g22); as v23 = f23(g23); test v24 = f24(g24); mock v25 = f25(g25); assert v26 = f26(g26);
  owner v27 = f27(g27); send v28 = f28(g28); deltaTime v29 = f29(g29); x v30 = f30(g30); y v31 = f31(g31);
  z v32 = f32(g32); dot v33 = f33(g33); cross v34 = f34(g34); length v35 = f35(g35); distance v36 = f36(g36);
  normalize v37 = f37(g37); lerp v38 = f38(g38); get v39 = f39(g39); contains v40 = f40(g40);
  remove v41 = f41(g41); keys v42 = f42(g42); values v43 = f43(g43); sort v44 = f44(g44); sortBy v45 = f45(g45);
  reverse v46 = f46(g46); shuffle v47 = f47(g47); slice v48 = f48(g48); find v49 = f49(g49); clear v50 = f50(g50);
  filter v51 = f51(g51); transform v52 = f52(g52); any v53 = f53(g53); all v54 = f54(g54); split v55 = f55(g55);
  join v56 = f56(g56); replace v57 = f57(g57); trim v58 = f58(g58); upper v59 = f59(g59); lower v60 = f60(g60);
  startsWith v61 = f61(g61); endsWith v62 = f62(g62); PI v63 = f63(g63); pow v64 = f64(g64); exp v65 = f65(g65);
  log v66 = f66(g66); tan v67 = f67(g67); asin v68 = f68(g68); acos v69 = f69(g69); atan v70 = f70(g70);
  sign v71 = f71(g71);
  print(v1 + v2 + v3 + v4 + v5 + v6 + v7 + v8 + v9 + v10 + v11 + v12 + v13 + v14 + v15 + v16 + v17 + v18 + v19 + v20 +
    v21 + v22 + v23 + v24 + v25 + v26 + v27 + v28 + v29 + v30 + v31 + v32 + v33 + v34 + v35 + v36 + v37 + v38 +
    v39 + v40 + v41 + v42 + v43 + v44 + v45 + v46 + v47 + v48 + v49 + v50 + v51 + v52 + v53 + v54 + v55 + v56 +
    v57 + v58 + v59 + v60 + v61 + v62 + v63 + v64 + v65 + v66 + v67 + v68 + v69 + v70 + v71); // expect: 2556
  struct[] l1; ref[] l2; map[] l3; vec2[] l4; vec3[] l5; function[] l6; switch[] l7; case[] l8; default[] l9;
  var[] l10; do[] l11; none[] l12; event[] l13; defer[] l14; branch[] l15; every[] l16; race[] l17; sync[] l18;
  on[] l19; atomic[] l20; budget[] l21; export[] l22; as[] l23; test[] l24; mock[] l25; assert[] l26;
  print(length(l1) + length(l2) + length(l3) + length(l4) + length(l5) + length(l6) + length(l7) + length(l8) +
    length(l9) + length(l10) + length(l11) + length(l12) + length(l13) + length(l14) + length(l15) + length(l16) +
    length(l17) + length(l18) + length(l19) + length(l20) + length(l21) + length(l22) + length(l23) + length(l24) +
    length(l25) + length(l26)); // expect: 0
  print($"{v1} {v3} {v4} {v12}"); // expect: struct map vec2 none
}
