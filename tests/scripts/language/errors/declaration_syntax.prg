print("hello");                          // expect error: code must stand inside a program or a function
program a trigger_on_init { }
}                                        // expect error: this '}' closes nothing
program b trigger_on_init { }
progam c trigger_on_init { }             // expect error: there is no word 'progam'; did you mean 'program'?
program d trigger_on_clik("x") { }       // expect error: there is no trigger 'trigger_on_clik'; did you mean 'trigger_on_click'?
program e whenever { }                   // expect error: the triggers are trigger_on_init
program f trigger_on_click { }           // expect error: and a name in quotes
program g trigger_on_click(door) { }     // expect error: expected a text in quotes here, not 'door'
program h trigger_on_init() { }          // expect error: expected '{' here, not '('
program { }                              // expect error: expected a program's name here
void i(n) { }                            // expect error: 'n' needs a type before it, as in 'int n'
void j(5) { }                            // expect error: expected a type, such as int or string, here
int l(int n);                            // expect error: a function needs a body in braces
m(int n) { }                             // expect error: a function needs the type of its result before it, as in 'void m(...)'
enum N { one two }                       // expect error: expected ',' or '}' here, not 'two'
int last =                               // expect error: a value is missing here
