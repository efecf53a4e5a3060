public class Foo { public int x; } // expect error: there are no classes
public static class Bar { } // expect error: there are no classes
public struct Baz { int x; } // expect error: there is no word 'public'
