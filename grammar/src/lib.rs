//! The lexer, parser and syntax tree of the mission language.
//!
//! Every definition and action parses as a [`Call`]. What its name means is the
//! compiler's business.

mod error;
mod lexer;
pub mod limits;
mod parser;
mod syntax;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs, reason = "generated")]
    mission
);

pub use error::{SyntaxError, SyntaxErrorKind};
pub use lexer::{Quoted, Token, tokens};
pub use parser::parse;
pub use syntax::{
    Arm, Block, Call, Expr, ExprKind, Item, Name, Operator, Source, Span, Statement, visit_calls,
};
