//! Puts token streams together without copying them. Each `#stream` in a `quote!` is several calls into the
//! compiler, which is most of what generating code costs.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

pub fn parenthesized(tokens: TokenStream, place: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(place);
    group.into()
}

pub fn braced(tokens: TokenStream) -> TokenTree {
    Group::new(Delimiter::Brace, tokens).into()
}

pub fn followed_by(mut tokens: TokenStream, last: TokenTree) -> TokenStream {
    tokens.extend([last]);
    tokens
}

pub fn joined(streams: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let mut all = TokenStream::new();
    all.extend(streams);
    all
}
