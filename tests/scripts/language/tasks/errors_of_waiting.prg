extern latent void walk();
void deep() { sleep(1); }
void middle() { deep(); }

program p trigger_on_init {
  atomic { middle(); } // expect error: an 'atomic' block cannot wait, but this calls 'middle', which calls 'deep', which waits on line 2
  defer walk(); // expect error: a 'defer' cannot wait, but this waits; spawn a program
  atomic { race { print(1); } } // expect error: cannot wait
  defer on ("x") {} // expect error: cannot wait
  var f = () => { atomic { wait("x"); } }; // expect error: cannot wait
  f();
}
