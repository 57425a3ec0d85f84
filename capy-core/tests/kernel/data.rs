//! Tuples, collections and operators.

use crate::{Premise, needs};

const PART: Premise = ("project", "the subject is a tuple with that part");
const ITEM: Premise = ("collection", "each item has the element type");

#[test]
fn project() {
    needs(PART, "let p = (1, a); project «a|p» 0");
    needs(PART, "let p = (1, a); project p «2|1»");
    needs(("write", "the subject is mutable"), "let p = (1, a); let x = project p «0|1»; x := 1");
}

#[test]
fn collection() {
    needs(
        ("collection", "the element type is access-only"),
        "let <C, c> = Array[fn(): Job^{«consume |»A}]()",
    );
    needs(ITEM, "List[Cell^{A}](«b|a»)");
    needs(ITEM, "List[Int](1, «true|1»)");
    needs(ITEM, "fun f«^{A}|»() {} List[Job](f)");
    needs(ITEM, "let boxed = 1 as Any; List[Any](«1|boxed»)");
}

#[test]
fn a_collection_has_its_own_kind() {
    needs(("sub", "the value's type is a subtype"), "let <C, c> = «Array|Buffer»[Int](); c: Buffer[Int]^{C}");
    needs(("unpack", "each witness gets one root"), "let <C, c> = «List|Array»[Int]()");
}

#[test]
fn operators() {
    needs(("unary", "the operator applies to the operand"), "- «text|1»");
    needs(("binary", "the operands have one type"), "text + «1|text»");
    needs(("binary", "the operator applies to the operands"), "«true + true|1 + 1»");
}

#[test]
fn numbers() {
    needs(("literal", "its type holds it"), "sized U8 «256|255»");
    needs(("literal", "its type holds it"), "sized «Double|U8» 1");
    needs(("convert", "the operand is a number"), "convert «true|1» U8");
    needs(("binary", "the operands have one type"), "let byte = convert 1 U8; byte + «1|byte»");
}

#[test]
fn a_set_holds_keys() {
    needs(("collection", "a set holds keys"), "let <C, c> = Set[(Int, «Double|String»)]()");
    needs(("collection", "a set holds keys"), "let <C, c> = Set[List[«Job|Int»]]()");
}
