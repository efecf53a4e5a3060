int bonus = 1;

program p trigger_on_init { // set budget: 0
  int[] list = [1];
  vec2 at = vec2(1, 2);
  var show = () => {
    var inner = (int n) => $"{list} {at} {n + bonus}";
    return inner(1);
  };
  push(list, 2);
  at.x = 9;
  bonus = 5;
  print(show());                                         // expect: [1] (1, 2) 6
  function<float(int)> half = (n) => n;
  print(half(1) / 2);                                    // expect: 0.5
}
