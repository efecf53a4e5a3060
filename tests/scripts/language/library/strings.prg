program p trigger_on_init { // set budget: 0
  print(split("a,b,,c", ","));                           // expect: [a, b, , c]
  print(join(["a", "b"], ", ").upper());                 // expect: A, B
  print(trim("  Ab ").lower().replace("b", "xx"));       // expect: axx
  print([startsWith("rope", "ro"), endsWith("rope", "ro")]); // expect: [true, false]
  print(["a" < "b", "b" <= "a", "é" > "z", "" >= ""]);   // expect: [true, false, true, true]
}
