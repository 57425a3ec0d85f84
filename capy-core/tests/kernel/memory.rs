//! Cells, readers, `dealloc` and `freeze`.

use crate::{Premise, needs};

const ALIVE_READ: Premise = ("read", "what it uses is accessible");
const CONTENT: Premise = ("alloc", "the value has the content type");
const MUTABLE: Premise = ("reader", "the subject is mutable");

#[test]
fn alloc() {
    needs(CONTENT, "let <C, c> = alloc «true|1»: Int");
    needs(CONTENT, "let <C, c> = alloc a: Cell^{«B|A, B»}");
    needs(CONTENT, "let boxed = 1 as Any; let <C, c> = alloc «1|boxed»: Any");
}

#[test]
fn reader() {
    needs(MUTABLE, "fun f^{A}() { a := 1 } ro «f|a»");
    needs(MUTABLE, "«|mutable» class C fun f[c^](o: C^{c}) { ro o }");
}

#[test]
fn read() {
    needs(("read", "the subject is mutable"), "read «1|a»");
    needs(("read", "the subject is a cell"), "let <C, c> = «Array[Int](1)|alloc 1»; read c");
    needs(ALIVE_READ, "dealloc «a|b»; read a");
    needs(ALIVE_READ, "let r = ro a; dealloc «a|b»; read r");
}

#[test]
fn write() {
    needs(("write", "the subject is mutable"), "«1|a» := 1");
    needs(("write", "the subject is a cell"), "let <C, c> = «Buffer[Int](1)|alloc 1»; c := 1");
    needs(("write", "the subject is read-write"), "let r = ro a; «r|a» := 1");
    needs(("write", "what it uses is accessible"), "dealloc «a|b»; a := 1");
    needs(("write", "the value has the content type"), "a := «true|1»");
    needs(("write", "the value has the content type"), "let <C, c> = alloc a: Cell^{A}; c := «b|a»");
}

#[test]
fn what_a_cell_holds_is_used_apart_from_the_cell() {
    needs(
        ("write", "what it uses is accessible"),
        "let <C, c> = alloc a: Cell^{A}; dealloc a; let x = read c; «x := 1|»",
    );
}

#[test]
fn dealloc() {
    needs(("dealloc", "the subject is mutable"), "fun f^{A}() {} dealloc «f|a»");
    needs(("dealloc", "the subject is read-write"), "let r = ro a; dealloc «r|a»");
    needs(("dealloc", "what it uses is accessible"), "dealloc a; dealloc «a|b»");
    needs(("dealloc", "what it consumes is consumable"), "fun f[«c^|own c»](x: Cell^{c}) { dealloc x }");
    needs(
        ("dealloc", "what it consumes is consumable"),
        "fun f^{consume A}[c^ <: {A}](x: Cell^{«c|A»}) { dealloc x }",
    );
}

#[test]
fn dealloc_takes_every_root_of_its_subject() {
    needs(ALIVE_READ, "let x = a: Cell^{A«, B|»}; dealloc x; read b");
}

#[test]
fn freeze() {
    needs(("freeze", "the subject is mutable"), "freeze «1|a»");
    needs(("freeze", "the subject is read-write"), "let r = ro a; freeze «r|a»");
    needs(("freeze", "what it uses is accessible"), "freeze a; freeze «a|b»");
    needs(("freeze", "what it consumes is consumable"), "fun f[«c^|own c»](x: Cell^{c}) { freeze x }");
    needs(("freeze", "the contents are pure"), "let <C, c> = alloc «a: Cell^{A}|1»; freeze c");
}

#[test]
fn a_frozen_cell_is_pure_and_read_only() {
    needs(ALIVE_READ, "let ice = freeze a; fun f() { read «a|ice» }");
    needs(("write", "the subject is read-write"), "let ice = freeze a; «ice := 1|ice: ro Cell»");
}
