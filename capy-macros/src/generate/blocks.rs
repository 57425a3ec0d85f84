//! Statements: where each variable lives, and which are folded into the expression that uses them.

use super::Generator;
use super::tokens::{braced, joined};
use super::values::{Code, Holding, Value};
use crate::analysis::{chunks, operands};
use capy_core::calculus::{Block, Builtin, Callee, Function, Let, Shape, Statement, Term, Var};
use capy_core::instances::{Kind, Repr};
use capy_core::operator::BinaryOp;
use proc_macro2::TokenStream;
use quote::quote;

/// Keeps a long sum from becoming an expression that overflows the compiler's stack.
const DEEPEST_FOLD: usize = 12;

/// A temporary that is computed but not yet written.
struct Pending {
    var: Var,
    code: Code,
    depth: usize,
}

/// Writing a statement first writes all that is pending, so everything runs in the program's order.
#[derive(Default)]
pub struct Statements {
    tokens: Vec<TokenStream>,
    pending: Vec<Pending>,
}

/// Whether the term's code evaluates each operand once, in order, and before it does anything else.
fn takes_expressions(term: &Term) -> bool {
    let Term::Call(call) = term else { return true };
    match call.callee {
        Callee::Builtin(builtin) => !matches!(builtin, Builtin::SplitAt | Builtin::AsArray | Builtin::Lock),
        Callee::Case(..) => true,
        Callee::Var(_) => call.types.is_empty() || !call.args.is_empty(),
        Callee::Slot(_) => false,
    }
}

impl Generator<'_> {
    /// The inside of a Rust block.
    pub fn block(&mut self, block: &Block) -> TokenStream {
        self.landing(block, |this| match chunks(block).as_slice() {
            [statements] => this.statements(statements, Some(&block.value)),
            chunks => this.chunked_block(block, chunks),
        })
    }

    pub fn statements(&mut self, statements: &[Statement], value: Option<&Var>) -> TokenStream {
        let (mut out, span) = (Statements::default(), self.span);
        let mut rest = statements;
        while let [statement, after @ ..] = rest {
            rest = after;
            match statement {
                Statement::Let(sum) if self.is_stored_sum(sum, after.first()) => {
                    let [Statement::Let(write), after @ ..] = after else { unreachable!("a write follows") };
                    self.stored_sum(sum, write, &mut out);
                    rest = after;
                }
                Statement::Let(binding) if self.is_own_variable(binding.var) => {
                    self.binding(binding, &mut out)
                }
                Statement::Let(_) => {}
                Statement::Functions { functions, .. } => self.box_large(functions, &mut out),
            }
            self.spend(1);
        }
        self.fold(value.as_slice(), &mut out);
        self.flush(&mut out);
        let value = value.map(|value| self.owned_operand(value));
        out.tokens.extend(value);
        self.span = span;
        joined(out.tokens)
    }

    fn is_own_variable(&self, var: Var) -> bool {
        self.definitions.resolve(var) == var && self.is_stored(var)
    }

    fn box_large(&mut self, functions: &[Function], out: &mut Statements) {
        let mut large: Vec<Var> =
            functions.iter().map(|function| function.var).filter(|var| self.is_stored(*var)).collect();
        large.sort_by_key(|var| self.definitions.function(*var).order);
        for var in large {
            self.flush(out);
            let code = self.code(&self.known(var));
            self.bind(var, code, out);
        }
    }

    /// Whether this adds to a string that stays in its place, and `next` stores the sum: as in `s += x`.
    fn is_stored_sum(&self, sum: &Let, next: Option<&Statement>) -> bool {
        let (Term::Binary(BinaryOp::Add, left, _), Some(Statement::Let(write))) = (&sum.term, next) else {
            return false;
        };
        matches!(write.term, Term::Write(_, value) | Term::Assign(_, value) | Term::AssignNode(_, value) if value == sum.var)
            && matches!(self.checked.type_of(sum.var).shape, Shape::String)
            && self.usages.is_temporary(sum.var)
            && self.usages.is_reference(self.definitions.resolve(*left))
    }

    fn stored_sum(&mut self, sum: &Let, write: &Let, out: &mut Statements) {
        let [left, right] = operands(&sum.term)[..] else { unreachable!("a sum has two operands") };
        self.span = sum.span;
        self.fold(&[right], out);
        self.flush(out);
        let (left, right) = (self.reference(&self.operand(left)), self.pieces(right));
        let (place, rt) = (self.written_place(&write.term), &self.rt);
        let tokens = quote!(#rt::concat_into(#left, [#(#right),*], &raw mut #place));
        self.bind(write.var, Code { tokens, repr: Repr::UNIT, holding: Holding::Owned }, out);
    }

    fn binding(&mut self, binding: &Let, out: &mut Statements) {
        let Let { var, term, .. } = binding;
        self.span = binding.span;
        let operands = operands(term);
        let depth = if takes_expressions(term) { self.fold(&operands, out) } else { 0 };
        if !term.blocks().is_empty() || operands.iter().any(|operand| self.is_pending(**operand)) {
            self.flush(out);
        }
        if self.options.monitor {
            out.tokens.push(self.watch(term));
        }
        let repr = self.repr_of(*var);
        let stays_local = self.stays_local(binding);
        if stays_local && self.has_contents(term) {
            let contents = self.contents(term, repr);
            let (storage, reference) = self.on_stack(repr, &contents);
            self.flush(out);
            out.tokens.extend(storage);
            return self.bind_pointer(*var, repr, &reference, out);
        }
        let code = match self.frame.unboxed == Some(*var) {
            true => Code { tokens: self.contents(term, repr), repr, holding: Holding::Owned },
            false if repr == Repr::TEXT && matches!(term, Term::Binary(BinaryOp::Add, ..)) => {
                self.joined_text(*var, term)
            }
            false => self.term(term, repr),
        };
        let code = self.copied_row(*var, code);
        if code.holding == Holding::Place && self.can_be_reference(*var) && !self.reprs.is_copy(repr) {
            self.flush(out);
            let (name, place) = (self.local_for(*var), code.tokens);
            // An array's address and size are then not read again after each write of an element.
            let (rt, is_array) = (&self.rt, *self.reprs.kind(repr) == Kind::Array);
            out.tokens.push(match is_array {
                true => quote!(let #name = #rt::snapshot(&#place);),
                false => quote!(let #name = &#place;),
            });
            self.frame.scope.insert(*var, Value::behind(name, repr));
            return;
        }
        let is_copied_place = code.holding == Holding::Place && self.reprs.is_copy(repr);
        let is_ready = code.holding == Holding::Owned || is_copied_place;
        let tokens = if is_ready { code.tokens } else { self.owned(&Value::Code(code)) };
        // Without braces, a reference to the temporary would be one into memory that may change.
        let tokens = if is_copied_place { braced(tokens).into() } else { tokens };
        let code = Code { tokens, repr, holding: Holding::Owned };
        if self.usages.is_temporary(*var) && depth < DEEPEST_FOLD && !self.options.monitor && !stays_local {
            return out.pending.push(Pending { var: *var, code, depth });
        }
        self.flush(out);
        self.bind(*var, code, out);
        if stays_local && !self.usages.is_unused(*var) {
            let pointer = self.pointer(&self.value(*var));
            self.bind_pointer(*var, repr, &pointer, out);
        }
    }

    fn can_be_reference(&self, var: Var) -> bool {
        let is_quiet = |closure: &Var| matches!(self.frame.scope.get(closure), Some(Value::Known(known)) if self.usages.is_quiet(known.function));
        self.usages.is_reference(var)
            || self.usages.proviso(var).is_some_and(|closures| closures.iter().all(is_quiet))
    }

    fn bind_pointer(&mut self, var: Var, repr: Repr, pointer: &TokenStream, out: &mut Statements) {
        self.flush(out);
        let (name, ty) = (self.local_for(var), self.held_type(repr, Holding::Pointer));
        out.tokens.push(quote!(let #name: #ty = #pointer;));
        self.frame.scope.insert(var, Value::new(name, repr, Holding::Pointer));
    }

    fn bind(&mut self, var: Var, Code { tokens, repr, .. }: Code, out: &mut Statements) {
        self.frame.pieces.remove(&var);
        let name = if repr == Repr::UNIT || self.usages.is_unused(var) {
            out.tokens.push(quote!(let _ = #tokens;));
            quote!(())
        } else {
            let name = self.local_for(var);
            out.tokens.push(quote!(let #name = #tokens;));
            quote!(#name)
        };
        self.frame.scope.insert(var, Value::new(name, repr, Holding::Owned));
    }

    fn flush(&mut self, out: &mut Statements) {
        for Pending { var, code, .. } in std::mem::take(&mut out.pending) {
            self.bind(var, code, out);
        }
    }

    fn is_pending(&self, var: Var) -> bool {
        self.is_stored(var) && !self.frame.scope.contains_key(&self.definitions.resolve(var))
    }

    /// Lets the newest temporaries stand for themselves, as far as they are the last operands in order.
    /// Gives the depth of the expression that results.
    fn fold(&mut self, operands: &[&Var], out: &mut Statements) -> usize {
        if out.pending.is_empty() {
            return 0;
        }
        // An operand that moves a variable must not come before an expression that may still read it.
        let first_move =
            operands.iter().position(|operand| self.moves_variable(operand)).unwrap_or(operands.len());
        let mut depth = 0;
        for (position, operand) in operands.iter().enumerate().rev() {
            if self.is_pending(**operand) {
                let var = self.definitions.resolve(**operand);
                let Some(newest) = out.pending.pop_if(|newest| newest.var == var && position < first_move)
                else {
                    break;
                };
                depth = depth.max(newest.depth + 1);
                self.frame.scope.insert(var, Value::Code(newest.code));
            }
        }
        depth
    }

    fn moves_variable(&self, operand: &Var) -> bool {
        let var = self.definitions.resolve(*operand);
        let is_owned = |value: &Value| matches!(value, Value::Code(Code { holding: Holding::Owned, repr, .. }) if !self.reprs.is_copy(*repr));
        self.usages.is_final(operand, var) && self.frame.scope.get(&var).is_some_and(is_owned)
    }
}
