/** Java's regular expressions, above all where JavaScript and RE2 read them differently. */
import { each, quote, type Suite, table, tuples, values, words } from '../cases.ts';

const SUBJECTS = table({
  's STRING': [
    '',
    'a',
    'b',
    'ab',
    'aab',
    'AB',
    'a\n',
    'a\r\n',
    'a\nb',
    'a\rb',
    'a b',
    '12',
    '٣',
    'é',
    'É',
    '😀',
    '\u00a0',
    '\u000b',
    '\u2028',
    'a.b',
    '-',
    ']',
    '&',
    '_',
  ],
});

const PATTERNS = words(String.raw`
  a ^a a$ ^$ ^a$ ^.$ a.b a|b ^(a|b)+$ a{2} a{1,}b a{0,1}?b a*?b a+b (?:ab) (?<n>a)b a| () \Aa a\z a\Z \Ga \ba\b a\B \bé
  \d \D \w \W \s \S \h \H \v \V \R a\Rb \t \n \r \e \a \f \cK \x61 \x{1F600} \u00e9 \uD83D\uDE00 \0141 \. \- \_ \Qa.b\E \Qa.
  [ab] [^ab] [a-c] [a\-c] [a-] []] [^]] [\]] [\d.] [^\W] [\s] [^\S] [a[b]] [^a[b]] [a-z&&[^b]] [a-z&&b-c] [&] [\w&&\D] [[:alpha:]] [\Q]\E] [😀]
  \p{Alpha} \p{Digit} \p{Alnum} \p{Upper} \p{Lower} \p{Punct} \p{Space} \p{Blank} \p{XDigit} \p{ASCII} \p{Print} \p{Cntrl} \P{Alpha}
  \p{L} \pL \p{Lu} \p{IsL} \p{Nd} \P{L} \p{IsLatin} \p{InArabic} \p{IsAlphabetic} \p{javaLowerCase} \p{sc=Latin} \p{Latin}
  (?i)ab (?i)é (?iu)é (?i:a)B (?i)a(?-i)b (?i)[a-b]{2} (?i)\p{Lower} (?s)a.b (?m)^b (?m)a$ (?m)^$ (?d)a.b (?x)a#c (?U)\w (?U)\d
  a(?=b) a(?!b) (?<=a)b (?<!a)b (a)\1 (?<n>a)\k<n> a++b a*+a (?>a+)b \X
  ( ) [ [] [b-a] *a a** a{ a{,2} a{2,1} } \y \p{Nope} (?P<n>a) (?z) \1 (?#c)a`);

const TEXTS = tuples(
  ['s STRING', 'p STRING', 'r STRING', 'n INT'],
  [
    ['100-200, 3-4', '(\\d+)-(\\d+)', '$2:$1', 2],
    ['abc', '', '-', 0],
    ['', 'x*', '-', 0],
    ['baab', '(a)|(b)', '[$1]', 1],
    ['a😀b', '(.)', '\\$', 1],
    ['a\nb\n', '$', '!', 0],
    ['abc', '(b)', '$2', 2],
    ['abc', '(x)', '$', -1],
    ['abc', '(', 'x', 1],
    ['abc', null, 'x', 1],
    ['abc', 'b', null, null],
  ],
);

const FINDS = words(String.raw`(\d+) a* (a)(x)? \b (\w+?) (a|ab)(c|bc) ^. .$ (?m)$ \s*`).map(quote);

const LINES = table({
  's STRING': [
    '',
    '\n',
    'a\r\n',
    'a\r\nb\r',
    'a\n\nb\n',
    'a\u0085b\u2029',
    'né e\u0301_1 😀',
    'Straße \u212a ſ',
    'a😀b',
  ],
});

const PLACES = words(String.raw`
  $ \Z (?m)^ (?m)$ (?d)$ (?dm)^ (?dm)$ \s*$ ^\s+|\s+$ \R \R{2} \b \B (?U)\b \w+\b x* ^|. (?iu)[k-s] (?i)[k-s] (?iu)S
  \p{IsLowercase}+ (?i)\p{Lu} (?U)\p{Punct} \p{InBasicLatin}+ [\p{L}&&[^a-z]] [^\w&&[^a]] {2} a{1}{2} .{0,1500} (?:\w*\s?)*`).map(
  quote,
);

export const regex: Suite = [
  values(LINES, each`s RLIKE ${PLACES} ; regexp_replace(s, ${PLACES}, '<$0>') ; split(s, ${PLACES})`),
  values(SUBJECTS, [
    ...each`s RLIKE ${[...PATTERNS, '', '\\', '(?x) a \\  b'].map(quote)}`,
    ...each`s ${['REGEXP', 'NOT RLIKE', 'NOT REGEXP']} ${words("'^a' NULL")} ; ${words('rlike regexp regexp_like')}(s, 'b$')`,
  ]),
  values(
    TEXTS,
    each`
      s RLIKE p ; regexp_count(s, ${['p', ...FINDS]}) ; regexp_extract(s, ${['p', ...FINDS]}${['', ', 0']}) ; regexp_extract(s, p, n)
      regexp_replace(s, ${FINDS}, '<$0>') ; regexp_replace(s, p, r) ; split(s, ${FINDS})
      regexp_replace(s, '(?<x>[ab])', ${['$1$1', '$10', '$2', '$', '$x', '\\', '\\\\', '\\n', '$&', '$$', ''].map(quote)})
      regexp_replace(s, '(?<x>[ab])', '$' || '${words('{x} {y} {x')}') ; regexp_replace(s, ${words("'.' '^.'")}, '_', ${words('1 2 3 4 99 0 -1 n NULL')})`,
  ),
];
