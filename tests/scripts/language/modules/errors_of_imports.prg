import "lib/broken.prg" as broken; // expect error: there is no variable 'nope'
import "lib/circle.prg" as circle; // expect error: in a circle
import "lib/gone.prg" as gone; // expect error: cannot import
