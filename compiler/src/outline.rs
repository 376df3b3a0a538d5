//! What each word of a text stands for, judged from the tokens before it. It holds for half-typed text.

use missionc_grammar::{Span, Token, tokens};
use missionc_vehicles::Variable;

use crate::vocabulary::{Action, Definition, Form, LISTS};

/// The kinds of thing that have IDs of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Kind {
    Waypoint,
    Corner,
    KeepOut,
    Event,
    Procedure,
    /// A `defreg` or a `defconst`.
    Value,
}

/// What may stand at a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Slot {
    /// The name of a definition.
    #[default]
    Definition,
    /// The name of an action or a procedure.
    Action,
    /// What follows `@`.
    ListHead,
    /// The ID of something that is being defined.
    New(Kind),
    /// The ID of something that is defined elsewhere. For a value, any expression.
    Known(Kind),
    /// A vehicle's name.
    Vehicle,
    /// A variable's name.
    Variable,
    /// A value for a variable, which may be one of its words.
    Choice(Variable),
    /// Text in quotes, or nothing that has a meaning.
    Other,
}

/// A name or a number in the text.
#[derive(Clone, Debug)]
pub struct Word {
    /// Where it is.
    pub span: Span,
    /// What it stands in.
    pub slot: Slot,
    /// Its [`id_key`].
    pub key: String,
}

/// An ID as IDs are compared: in lower case, and without leading zeros.
pub fn id_key(id: &str) -> String {
    id.parse::<u32>()
        .map_or_else(|_| id.to_lowercase(), |number| number.to_string())
}

impl Word {
    /// The kind of ID that it would be.
    pub fn kind(&self) -> Option<Kind> {
        match self.slot {
            Slot::New(kind) | Slot::Known(kind) => Some(kind),
            Slot::Choice(_) => Some(Kind::Value),
            Slot::Action => Some(Kind::Procedure),
            Slot::ListHead if !["initial", "when"].contains(&self.key.as_str()) => {
                Some(Kind::Waypoint)
            }
            _ => None,
        }
    }
}

/// The call whose arguments are being read.
#[derive(Clone, Debug)]
struct OpenCall {
    form: Option<Form>,
    argument: usize,
    parentheses: usize,
    variable: Option<Variable>,
}

const WHEN: Form = Form {
    name: "when",
    usage: "when(id, condition)",
    arity: 2..=2,
    meaning: LISTS[2].1,
};

/// Where a reader of the tokens has got to.
#[derive(Clone, Debug, Default)]
pub struct Context {
    braces: usize,
    call: Option<OpenCall>,
    /// After `@` or `proc`.
    head: Option<Slot>,
    /// What the last token would call, if a parenthesis followed.
    callee: Option<Form>,
}

impl Context {
    /// The context at the end of `text`. There is none inside a comment or a string.
    pub fn after(text: &str) -> Option<Self> {
        // A mark shows whether the end is taken up by a token that is still open.
        let mut tokens = tokens(&format!("{text} ,"));
        tokens.pop_if(|(token, span)| *token == Token::Comma && span.start > text.len())?;
        let mut context = Self::default();
        tokens.iter().for_each(|(token, _)| context.pass(token));
        Some(context)
    }

    /// The call that is open, and the index of the argument.
    pub fn call(&self) -> Option<(&Form, usize)> {
        let call = self.call.as_ref()?;
        Some((call.form.as_ref()?, call.argument))
    }

    /// What may come next.
    pub fn slot(&self) -> Slot {
        let Some(call) = &self.call else {
            return self.head.unwrap_or(self.statement());
        };
        let Some(form) = &call.form else {
            return Slot::Known(Kind::Value);
        };
        let parameter = form
            .parameter_of(call.argument)
            .map(|index| form.parameters()[index]);
        match (parameter.unwrap_or_default(), Definition::named(form.name)) {
            ("id", None) => Slot::New(Kind::Event),
            ("id", Some(Definition::AbsoluteWaypoint | Definition::RelativeWaypoint)) => {
                Slot::New(Kind::Waypoint)
            }
            ("id", _) => Slot::New(Kind::Corner),
            ("name", Some(Definition::KeepOut)) => Slot::New(Kind::KeepOut),
            ("name", Some(Definition::Vehicle)) => Slot::Vehicle,
            ("name", _) => Slot::New(Kind::Value),
            ("waypoint" | "otherwise" | "w1" | "w2" | "w3", _) => Slot::Known(Kind::Waypoint),
            ("corner", _) => Slot::Known(Kind::Corner),
            ("event", _) => Slot::Known(Kind::Event),
            ("variable", _) => Slot::Variable,
            ("" | "\"label\"" | "\"command\"", _) => Slot::Other,
            (_, Some(Definition::Variable)) => match call.variable {
                Some(variable) if variable.takes_waypoint() => Slot::Known(Kind::Waypoint),
                variable => variable.map_or(Slot::Known(Kind::Value), Slot::Choice),
            },
            _ => Slot::Known(Kind::Value),
        }
    }

    fn statement(&self) -> Slot {
        if self.braces == 0 {
            Slot::Definition
        } else {
            Slot::Action
        }
    }

    fn pass(&mut self, token: &Token) {
        if token.is_comment() {
            return;
        }
        let (slot, callee) = (self.slot(), self.callee.take());
        self.head = None;
        match (token, &mut self.call) {
            (Token::At | Token::Proc, _) => {
                let head = if *token == Token::At {
                    Slot::ListHead
                } else {
                    Slot::New(Kind::Procedure)
                };
                *self = Self {
                    head: Some(head),
                    ..Self::default()
                };
            }
            (Token::Begin, _) => (self.braces, self.call) = (self.braces + 1, None),
            (Token::End, _) => (self.braces, self.call) = (self.braces.saturating_sub(1), None),
            (Token::Semicolon | Token::While | Token::Repeat, _) => self.call = None,
            (Token::If, _) => (self.call, self.callee) = (None, Some(Action::If.form())),
            (Token::Name(_), _) if slot == Slot::ListHead => self.callee = Some(WHEN),
            (Token::Name(name), Some(call)) if slot == Slot::Variable => {
                call.variable = Variable::named(name)
            }
            (Token::Name(name), None) => self.callee = Form::named(name, self.braces > 0),
            (Token::Open, None) => {
                self.call = Some(OpenCall {
                    form: callee,
                    argument: 0,
                    parentheses: 1,
                    variable: None,
                });
            }
            (Token::Open, Some(call)) => call.parentheses += 1,
            (Token::Close, Some(call)) if call.parentheses > 1 => call.parentheses -= 1,
            (Token::Close, _) => self.call = None,
            (Token::Comma, Some(call)) => call.argument += 1,
            _ => {}
        }
    }
}

/// The names and numbers of a text.
pub struct Outline {
    /// In order.
    pub words: Vec<Word>,
}

impl Outline {
    /// Reads any text.
    pub fn new(text: &str) -> Self {
        let (mut context, mut words) = (Context::default(), Vec::new());
        let mut tokens = tokens(text)
            .into_iter()
            .filter(|it| !it.0.is_comment())
            .peekable();
        while let Some((token, span)) = tokens.next() {
            // Calls do not nest, so a name with arguments ends one that was left open.
            if matches!(
                (&token, tokens.peek()),
                (Token::Name(_), Some((Token::Open, _)))
            ) {
                context.call = None;
            }
            let slot = match &token {
                Token::If => Slot::Action,
                _ => context.slot(),
            };
            if matches!(token, Token::Name(_) | Token::Number(_) | Token::If) {
                let key = id_key(&text[span.range()]);
                words.push(Word { span, slot, key });
            }
            context.pass(&token);
        }
        Self { words }
    }

    /// The word that `offset` is in or at the end of.
    pub fn word_at(&self, offset: usize) -> Option<&Word> {
        let index = self.words.partition_point(|word| word.span.end < offset);
        self.words
            .get(index)
            .filter(|word| word.span.start <= offset)
    }

    /// Every ID of a kind, where it is defined.
    pub fn defined(&self, kind: Kind) -> impl Iterator<Item = &Word> {
        self.words
            .iter()
            .filter(move |word| word.slot == Slot::New(kind))
    }

    /// Where the ID that `word` is has its definition.
    pub fn definition(&self, word: &Word) -> Option<&Word> {
        self.defined(word.kind()?).find(|it| it.key == word.key)
    }

    /// Every place that has the same ID, its definition too.
    pub fn mentions<'a>(&'a self, word: &'a Word) -> impl Iterator<Item = &'a Word> {
        self.words
            .iter()
            .filter(|it| it.key == word.key && it.kind() == word.kind())
    }
}

impl Kind {
    /// Whether `id` can be the ID of a new thing of this kind.
    pub fn allows(self, id: &str) -> bool {
        let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(id));
        match (&tokens(id)[..], self) {
            ([(_, span)], _) if span.range().len() != id.len() || id.starts_with('$') => false,
            ([(Token::Number(_), _)], _) => {
                id.parse::<u32>().is_ok() && !matches!(self, Self::Procedure | Self::Value)
            }
            ([(Token::Name(_), _)], Self::Waypoint) => !is_any(&["initial", "when"]),
            ([(Token::Name(_), _)], Self::Event) => !is_any(&["all"]),
            ([(Token::Name(_), _)], Self::Procedure) => Form::named(id, true).is_none(),
            ([(Token::Name(_), _)], Self::Value) => {
                missionc_vm::Register::named(id).is_none() && !is_any(&["true", "false"])
            }
            ([(Token::Name(_), _)], _) => true,
            _ => false,
        }
    }
}
