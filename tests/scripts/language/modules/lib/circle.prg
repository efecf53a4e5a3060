import "../errors_of_imports.prg" as back;
