//! The core calculus as data: types, terms and the signatures of the primitives.

mod builtin;
mod capture;
mod class;
mod lock;
mod operators;
mod program;
mod signature;
mod substitution;
mod term;
mod traversal;
mod types;

pub use builtin::{Builtin, Sequence};
pub use capture::{Capability, Captures, Field, Mode, Path, Var, VarSupply};
pub use class::{Class, ClassId, ClassKind, FieldDecl, FieldKind, Implementation, Slot, SlotId};
pub use lock::Lock;
pub use program::{Export, ExportedFunction, Input, Names, Program};
pub use signature::{Bound, CaptureParam, Packed, Param, Role, Signature, TypeParam};
pub use substitution::Substitution;
pub use term::{Block, Body, Branch, Call, Callee, Collection, Function, Let, Literal, Statement, Term};
pub use traversal::{Place, Site};
pub use types::{Constructor, Object, Permission, Shape, Type};
