import "lib/shop.prg" as shop; // expect error: imports the module 'shop', which is not loaded

program p trigger_on_init { print(shop.LIMIT); }
