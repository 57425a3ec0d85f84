//! Layout through the real macro, where `macro_rules!` or odd characters stand between the text and the tokens.

use capy_runtime::capy;

macro_rules! with_accents {
    ($été:ident) => {
        capy! {
            val été = 0;
            var $été = été;
            if $été > 0 then
                $été += 1;
                $été += 10;
            $été
        }
    };
}

#[test]
fn combining_accents_change_nothing() {
    assert_eq!(with_accents!(k), 0);
}

macro_rules! with_comments {
    ($x:ident) => {
        capy! {
            var $x = 0;
            if $x > 0 then
                $x += 1;
                /* inside */ $x += 10;
            /* outside */ $x += 100;
            $x
        }
    };
}

#[test]
fn a_comment_may_stand_before_a_name() {
    assert_eq!(with_comments!(k), 100);
}

macro_rules! then_double {
    ($x:ident, $($body:tt)*) => {
        capy! {
                        $($body)*
                        $x *= 2
                        $x
        }
    };
}

#[test]
fn a_block_that_starts_with_a_splice_goes_on_outside_it() {
    let doubled = then_double! { k,
        var k = 1
        if k > 1 then
            k += 1
    };
    assert_eq!(doubled, 2);
}
