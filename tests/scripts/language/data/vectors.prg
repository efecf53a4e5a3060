vec3 wind;
vec2[] path = [vec2(0, 0), vec2(3, 4)];

program p trigger_on_init { // set budget: 0
  vec3 a = vec3(1, 2, 2);
  print($"{a + a} {a - vec3(z: 1)} {a * a} {-a}");       // expect: (2, 4, 4) (1, 2, 1) (1, 4, 4) (-1, -2, -2)
  print($"{a * 2} {2 * a} {a / 2} {2 / a} {a + 1}");     // expect: (2, 4, 4) (2, 4, 4) (0.5, 1, 1) (2, 1, 1) (2, 3, 3)
  print($"{length(a)} {dot(a, a)} {distance(path[0], path[1])}"); // expect: 3 9 5
  print(cross(vec3(1, 0, 0), vec3(0, 1, 0)));            // expect: (0, 0, 1)
  print(cross(vec2(1, 0), vec2(0, 2)));                  // expect: 2
  print($"{normalize(vec2())} {normalize(vec2(0, 5))}"); // expect: (0, 0) (0, 1)
  print(lerp(path[0], path[1], 0.5));                    // expect: (1.5, 2)
  a.y += 1;
  a *= 2;
  wind += a;
  wind.z = 0;
  path[1].x++;
  path[1] /= 4;
  print($"{a} {wind} {path} {(a + a).y}");               // expect: (2, 6, 4) (2, 6, 0) [(0, 0), (1, 1)] 12
  print(a == vec3(2, 6, 4));                             // expect: true
}
