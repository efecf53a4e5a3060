// A condition that is still being typed does not swallow the declaration after it.
void first() {                           // expect error: this '{' is never closed
  if (                                   // expect error: a value is missing here
program second trigger_on_init {
  first(1);                              // expect error: 'first' takes 0 values, not 1
}
