//! The bounds that keep the syntax tree shallow, so that walking it cannot overflow the stack.

/// Bytes of source, once decoded.
pub const SOURCE_BYTES: usize = 4 << 20;
/// Blocks and parentheses open at once.
pub const NESTING: usize = 64;
/// Tokens in one expression.
pub const EXPRESSION_TOKENS: usize = 500;
/// Syntax errors, after which parsing gives up.
pub const ERRORS: usize = 200;
