//! The syntax tree.

#![expect(missing_docs, reason = "fields are named for what they hold")]

use missionc_input::Literal;

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this to the end of `other`.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start, other.end)
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

/// As much of a file as could be parsed.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub items: Vec<Item>,
    pub comments: Vec<Span>,
    /// The names and numbers in text that could not be parsed, which may have defined or used them.
    pub damaged_words: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Definition(Call),
    /// `@initial {…}`, `@3 {…}` or `@when(…) {…}`.
    List {
        head: Expr,
        arguments: Option<Vec<Expr>>,
        body: Block,
    },
    Procedure {
        name: Name,
        body: Block,
    },
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name(arguments)`.
#[derive(Clone, Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub enum Statement {
    Call(Call),
    /// An `if` with all its `else if`s.
    If {
        arms: Vec<Arm>,
        otherwise: Block,
    },
    While(Arm),
    Repeat(Arm),
}

/// Calls `visit` with every action in a block, however deep.
pub fn visit_calls<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Call)) {
    for statement in block {
        match statement {
            Statement::Call(call) => visit(call),
            Statement::If { arms, otherwise } => {
                arms.iter().for_each(|arm| visit_calls(&arm.body, visit));
                visit_calls(otherwise, visit);
            }
            Statement::While(arm) | Statement::Repeat(arm) => visit_calls(&arm.body, visit),
        }
    }
}

/// A block, and the `if (…)`, `while (…)` or `repeat (…)` that heads it.
#[derive(Clone, Debug)]
pub struct Arm {
    pub head: Call,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(Literal),
    /// Also a register by number, with its `$`.
    Name(String),
    Text(String),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Expr {
    pub(crate) fn new(start: usize, kind: ExprKind, end: usize) -> Self {
        let span = Span::new(start, end);
        Self { kind, span }
    }

    /// The name, if that is all it is.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Calls `visit` with every name in it.
    pub fn visit_names(&self, visit: &mut impl FnMut(&str)) {
        match &self.kind {
            ExprKind::Name(name) => visit(name),
            ExprKind::Negate(inner) | ExprKind::Not(inner) => inner.visit_names(visit),
            ExprKind::Binary(left, _, right) => {
                left.visit_names(visit);
                right.visit_names(visit);
            }
            ExprKind::Number(_) | ExprKind::Text(_) => {}
        }
    }
}
