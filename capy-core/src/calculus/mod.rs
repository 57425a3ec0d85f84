//! The core calculus as data: types, terms and the signatures of the primitives.

mod builtin;
mod capture;
mod class;
mod enums;
mod holders;
mod lock;
mod nodes;
mod number;
mod operators;
mod pattern;
mod printing;
mod program;
mod scalar;
mod signature;
mod substitution;
mod term;
mod traversal;
mod types;

pub use builtin::{AtomicOp, Builtin, Sequence};
pub use capture::{Capability, Captures, Field, Mode, Path, Var, VarSupply};
pub use class::{Case, Class, ClassId, ClassKind, FieldDecl, FieldKind, Implementation, Slot, SlotId};
pub use enums::ClassTable;
pub use lock::Lock;
pub use number::Number;
pub use pattern::Pattern;
pub use program::{Export, ExportedFunction, Input, Names, Program};
pub use scalar::Scalar;
pub use signature::{Bound, CaptureParam, Named, Packed, Param, Role, Signature, TypeParam};
pub use substitution::Substitution;
pub use term::{
    Arm, Block, Body, Branch, Call, Callee, Collection, Exit, Function, Let, Literal, NodeField, Statement,
    Term,
};
pub use traversal::{Place, Site};
pub use types::{Constructor, Object, Permission, Shape, Type};
