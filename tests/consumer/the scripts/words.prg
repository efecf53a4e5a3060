const string GREETING = "hello";
