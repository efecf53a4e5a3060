.extern int base.sell(int price) from base ; expect error: imports the module 'base', which is not loaded

.function int resell(int price)
  .export
  iload price call_import base.sell ireturn
.end_function
