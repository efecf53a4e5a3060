var limit = 2.5;
function<void()> later;

program p trigger_on_init { // set budget: 0
  var names = ["a"];
  var twice = limit * 2;
  task t = none;
  entity e = true ? none : none;
  print($"{names} {twice} {t == none} {none != e} {later == none}"); // expect: [a] 5 true false true
  later();                                               // expect fault: none
}
