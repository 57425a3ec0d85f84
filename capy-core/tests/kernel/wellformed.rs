//! Scoping and arity.

use crate::{Premise, needs, notation};
use capy_core::calculus::VarSupply;
use capy_core::kernel;

const IN_SCOPE: Premise = ("wf", "every capability is in scope");
const TYPE_IN_SCOPE: Premise = ("wf", "every type variable is in scope");
const ONCE: Premise = ("wf", "each variable is bound once");
const SUPPLIED: Premise = ("wf", "every variable comes from the program's supply");
const VAR: Premise = ("var", "the variable is in scope");
const UNTRACKED: Premise = ("wf", "scalars, lists and tuples capture nothing");
const ARITY: Premise = ("wf", "each type parameter gets one argument");

#[test]
fn a_variable_ends_with_its_block() {
    needs(VAR, "{ let x = 1 + 1; «} x + 1|x + 1 }»");
    needs(VAR, "fun f(x: Int) { «} x + 1|x + 1 }»");
    needs(VAR, "for i 1 1 { «} i + 1|i + 1 }»");
    needs(VAR, "let x = «x|1» + 1");
    needs(VAR, "read «A|a»");
}

#[test]
fn a_variable_is_bound_once() {
    needs(ONCE, "let x = 1 + 1; let «x|y» = 1 + 1");
    needs(ONCE, "{ let x = 1 + 1 } { let «x|y» = 1 + 1 }");
    needs(ONCE, "let <«A|C», c> = alloc 1");
    needs(ONCE, "fun f(«a|x»: Int) {}");
    needs(ONCE, "fun f(g: fn(x: Int, «x|y»: Int)) {}");
    needs(ONCE, "fun f(g: fn[c^](): exists «c|w». Cell^{c}) {}");
    needs(ONCE, "give <{}, {}> unit: exists w, «w|v». Unit");
    needs(ONCE, "class C[T, «T|U»]");
}

#[test]
fn variables_come_from_the_supply() {
    needs(SUPPLIED, "let «unsupplied|x» = 1 + 1");
    needs(SUPPLIED, "fun f(g: fn(«unsupplied|x»: Int)) {}");
    needs(SUPPLIED, "fun f(g: fn[«self|c»^]()) {}");
}

#[test]
fn the_next_variable_of_the_supply_is_not_yet_the_programs() {
    for binding in ["let last = 1 + 1", "fun f(g: fn(last: Int)) extern"] {
        let mut program = notation::read(&format!("(1, true, text); {binding}"));
        // Only the variable of `main`, which nothing binds, comes after `last`.
        let shorter = VarSupply::default();
        (2..program.supply.peek().0).for_each(|_| _ = shorter.fresh());
        program.supply = shorter;
        let (fault, program) = kernel::check(program).unwrap_err();
        assert_eq!((fault.rule, fault.premise), SUPPLIED);
        program.supply.fresh();
        assert!(kernel::check(*program).is_ok());
    }
}

#[test]
fn a_binder_hides_only_its_own_sort() {
    // Substituting for the outer `c` would also replace the inner parameter.
    needs(
        ("wf", "a binder hides only one of its own sort"),
        "fun f(g: fn[c^](): fn«(c: Cell^{A})|[c^]()»: Cell^{c}) {}",
    );
}

#[test]
fn every_written_set_is_in_scope() {
    needs(IN_SCOPE, "{ let <C, c> = alloc 1 } a: Cell^{A, «C|B»}");
    needs(IN_SCOPE, "fun f^{«C|A»}() {}");
    needs(IN_SCOPE, "fun f^{«f|a»}() {}");
    needs(IN_SCOPE, "fun f[c^]() {} f[{«C|A»}]()");
    needs(IN_SCOPE, "par^{«C|A»} {} and {}");
    needs(IN_SCOPE, "give <{«C|A»}> unit: exists w. Unit");
    needs(IN_SCOPE, "let <C, c> = alloc a: Cell^{A, «D|B»}");
    needs(IN_SCOPE, "fun f(x: (Int, List[Ref[Cell^{«C|A»}]])) {}");
}

#[test]
fn a_block_cannot_name_its_own_roots() {
    needs(
        IN_SCOPE,
        "«{ let <C, c> = alloc 1; give c: Cell^{C} }|let <D, d> = { let <C, c> = alloc 1; give <{C}> c: exists w. Cell^{w} }»",
    );
}

#[test]
fn each_part_of_a_signature_sees_only_those_before_it() {
    needs(IN_SCOPE, "fun f(g: fn[c^ <: {«d|A»}, d^]()) {}");
    needs(IN_SCOPE, "fun f(g: fn[c^ <: {«c|A»}]()) {}");
    needs(IN_SCOPE, "fun f(g: fn[c^ <: {«x|a»}](x: Cell^{A})) {}");
    needs(IN_SCOPE, "fun f(g: fn(«x: Cell^{y}, y: Cell^{A}|y: Cell^{A}, x: Cell^{y}»)) {}");
    needs(IN_SCOPE, "fun f(g: fn(x: Cell^{«w|A»}): exists w. Cell^{w}) {}");
    needs(IN_SCOPE, "fun f(g: fn() lock[{«w|A»}, {B}]: exists w. Cell^{w}) {}");
    needs(IN_SCOPE, "fun f(g: fn() lock[ro {«w|A»}]: exists w. Cell^{w}) {}");
    needs(IN_SCOPE, "fun f(g: fn[c^](), y: Cell^{«c|A»}) {}");
}

#[test]
fn a_binder_hides_the_outer_variable_from_its_whole_signature() {
    needs(IN_SCOPE, "fun f(g: fn[c^ <: {A}](): exists «A|w». Unit) {}");
}

#[test]
fn a_capability_has_the_right_sort() {
    needs(IN_SCOPE, "fun f[T, c^](x: Cell^{«T|c»}) {}");
    needs(IN_SCOPE, "fun f(g: fn[T, c^](): Cell^{«T|c»}) {}");
    needs(IN_SCOPE, "class C { pure n: Int } fun f(g: fn[c^](o: C^{c}): Job^{«c|o».n}) {}");
}

#[test]
fn self_stands_only_in_a_lock_and_with_no_mode() {
    needs(IN_SCOPE, "fun f(x: Cell^{«self|A»}) {}");
    needs(IN_SCOPE, "fun f[c^]() lock[{c}, {«consume |»self}] {}");
    // Subtyping would drop this lock by `sep-ro`, and `g[{A}](a)` would read a freed cell.
    needs(
        IN_SCOPE,
        "fun f^{consume A}[c^](x: Cell^{c}) lock[{c.rd}, {self«.rd|»}] { dealloc a; read x } «let g = f: fn^{consume A}[d^](y: Cell^{d})|»",
    );
}

#[test]
fn type_variables_are_in_scope() {
    needs(TYPE_IN_SCOPE, "fun f[T](x: «U|T») {}");
    needs(TYPE_IN_SCOPE, "fun f[T]() {} fun g(x: «T|Int») {}");
    needs(TYPE_IN_SCOPE, "fun f(g: fn[T](), x: «T|Int») {}");
    needs(TYPE_IN_SCOPE, "fun f[T <: List[«U|T»]]() {}");
    needs(TYPE_IN_SCOPE, "fun f[T, c^](x: «c|T») {}");
    needs(TYPE_IN_SCOPE, "fun f(x: «A|Int») {}");
    needs(TYPE_IN_SCOPE, "println[«T|Int»](1)");
    needs(TYPE_IN_SCOPE, "List[«T|Int»]()");
}

#[test]
fn only_tracked_shapes_capture() {
    needs(UNTRACKED, "1 as «Int|Any»^{A}");
    needs(UNTRACKED, "fun f(x: «List|Ref»[Int]^{A}) {}");
    needs(UNTRACKED, "fun f(x: «(Cell, Int)^{A}|(Cell^{A}, Int)») {}");
}

#[test]
fn a_constructor_gets_its_arguments() {
    needs(ARITY, "fun f(x: Ref[«|Int»]) { read x }");
    needs(ARITY, "class C[T] fun f(x: C[Int«, Int|»]) {}");
}

#[test]
fn classes_and_fields_exist() {
    needs(("wf", "the class exists"), "class C fun f(x: «Missing|C») {}");
    needs(("wf", "the class exists"), "class C new «Missing|C»");
    needs(("wf", "the class exists"), "later class C declare «Missing|C»");
    needs(("wf", "the field exists"), "class C { pure n: Int } let o = new C(1); select o.«missing|n»");
    needs(("wf", "the field exists"), "class C { pure n: Int } let o = new C(1); fun f^{o.«missing|n»}() {}");
}

#[test]
fn error_nodes_are_refused() {
    needs(("wf", "no term is an error"), "«error|1 + 1»");
    needs(("wf", "no type is an error"), "fun f(): «Error|Unit» extern");
}
