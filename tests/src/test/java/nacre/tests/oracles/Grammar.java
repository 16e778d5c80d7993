package nacre.tests.oracles;

import java.util.List;

/**
 * The pieces of a {@link RandomProgram}. Each has one statement a line, and these blanks:
 *
 * <pre>
 * &lt;#&gt;      a number that is new for this piece    &lt;var&gt;    a variable in scope
 * &lt;expr&gt;   an expression                          &lt;call&gt;   a call of something defined earlier
 * &lt;test&gt;   a condition                            &lt;sub&gt;    the name of an earlier plain sub
 * &lt;block&gt;  statements                             &lt;loop&gt;   those, with next and last
 * &lt;inner&gt;  statements that do not jump out        &lt;body&gt;   those of a sub, with its return
 * </pre>
 *
 * <p>A body is {@code <begin>}, the taking of arguments, and {@code <rest>}. Its variants are
 * {@code <method>}, {@code <closure>} and, after a signature, {@code <signed>}.
 *
 * <p>Each call begins by taking its number from the position counter, {@code $At::n}, and stores
 * what it returns in {@code %gave} under that number. {@link Trace} relies on both.
 */
final class Grammar {
  static final String PRELUDE =
      """
      use strict;
      use feature 'signatures';
      no warnings;
      use List::Util 'first';
      use Sub::Util 'set_subname';
      our ( %gave, $fuel, $level, $store, @kept );
      $At::n = 0;
      my $total = 0;
      sub leaf {
      $gave{ ++$At::n } = $At::n % 7;
      }
      """;

  /** Something to call, and the expressions that call it. */
  record Definition(String text, List<String> calls) {
    Definition(String text, String... calls) {
      this(text, List.of(calls));
    }
  }

  static final Definition PLAIN_SUB =
      new Definition("sub f<#> {\n<body>\n}", "f<#>(<expr>)", "&f<#>( <expr>, 2 )");

  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("sub f<#> ( $x = 1, $y = 2, @ ) {\n<signed>\n}", "f<#>(<expr>)"),
          new Definition("sub f<#> ( $x, $y = leaf(), @ ) {\n<signed>\n}", "f<#>( 1 + <expr> )"),
          new Definition(
              "$::code<#> = sub {\n<body>\n};", "$::code<#>->(<expr>)", "&$::code<#>(<expr>)"),
          new Definition(
              """
              for my $made ( 1, 2 ) {
              $At::n++;
              push @::closures<#>, sub {
              <begin>
              my $x = $made + shift;
              <rest>
              };
              }""",
              "$::closures<#>[0]->(<expr>)",
              "$::closures<#>[1]->(<expr>)"),
          new Definition(
              """
              sub Base<#>::method {
              <method>
              }
              @Class<#>::ISA = 'Base<#>';
              $::object<#> = bless {}, 'Class<#>';""",
              "$::object<#>->method(<expr>)",
              "Class<#>->method(<expr>)"),
          new Definition("sub Auto<#>::AUTOLOAD {\n<method>\n}", "Auto<#>->missing(<expr>)"),
          new Definition(
              """
              sub f<#> {
              <body>
              }
              my $wrapped<#> = \\&f<#>;
              *f<#> = set_subname 'main::f<#>', sub {
              <begin>
              my $x = $wrapped<#>->(@_);
              <rest>
              };""",
              "f<#>(<expr>)"),
          new Definition(
              "sub f<#> {\n<body>\n}\nset_subname 'main::leaf', \\&f<#>;", "f<#>(<expr>)"),
          new Definition(
              "sub Cleaned<#>::f {\n<body>\n}\n$::code<#> = Cleaned<#>->can('f');\n"
                  + "delete $Cleaned<#>::{f};",
              "$::code<#>->(<expr>)"),
          new Definition(
              """
              package Gone<#>;
              sub f {
              package main;
              <body>
              }
              package main;
              $::code<#> = 'Gone<#>'->can('f');
              delete $::{'Gone<#>::'};""",
              "$::code<#>->(<expr>)"),
          new Definition(
              """
              sub f<#> : lvalue {
              <begin>
              <inner>
              $store = $gave{$id} = <expr>;
              $store;
              }""",
              "( f<#>() = <expr> )",
              "f<#>()"),
          new Definition(
              """
              sub Tied<#>::TIESCALAR {
              <begin>
              $gave{$id} = '';
              bless [], shift;
              }
              sub Tied<#>::FETCH {
              <method>
              }
              tie $::tied<#>, 'Tied<#>';""",
              "( 1 + $::tied<#> )"),
          new Definition(
              """
              sub Sum<#>::add {
              <method>
              }
              package Sum<#>;
              use overload '+' => 'add';
              package main;
              $::sum<#> = bless [], 'Sum<#>';""",
              "( $::sum<#> + <expr> )"));

  /** Definitions whose uses are whole statements. */
  static final List<Definition> STATEMENT_DEFINITIONS =
      List.of(
          new Definition(
              "sub Guard<#>::DESTROY {\n<method>\n}",
              "my $guard = bless [], 'Guard<#>';",
              "bless [], 'Guard<#>';\n$At::n++;",
              "my $guard = bless [], 'Guard<#>';\n<var> = <expr>;\nundef $guard;"),
          new Definition(
              """
              sub order<#> {
              my $id = ++$At::n;    # repeated
              my $order = $a <=> $b;
              <inner>
              $gave{$id} = $order;
              }""",
              "<var> = join '', sort order<#> 3, 1, 2;"));

  static final List<String> SIMPLE_STATEMENTS =
      List.of(
          "<var> = <expr>;",
          "<var> = ( <call> + <call> ) % 97;",
          "<call>;",
          "<call> if <test>;",
          "<call> for 1, 2;",
          "<call> or <call>;",
          "<var> = () = ( <call>, <call> );",
          "<var> = join '', map <call> % 10, 1, 2;",
          "print join( ' ', $At::n, <expr> ), \"\\n\";",
          "local $level = $level + <expr>;",
          "CORE::state $calls<#> += 1;",
          "die \"at $At::n\\n\" if $^S && <test>;",
          "die \"at $At::n\\n\" if $^S;");

  /**
   * Perl looks past a brace that may begin a hash, and then gives the statement the next line. A
   * semicolon after the brace prevents that.
   */
  static final List<String> COMPOUND_STATEMENTS =
      List.of(
          "if (<test>) {\n<block>\n}",
          "if (<test>) {\n<call>;\n}\nelse {\n<block>\n}",
          "if (<test>) {\n<block>\n}\nelsif (<test>) {\n<block>\n}",
          "for my $i<#> ( 1 .. 2 ) {\n<loop>\n}",
          "for ( 1, 2 ) {\n<call>;\n}",
          "my $i<#> = 0;\nwhile ( $i<#>++ < 2 + 0 * <expr> ) {\n<loop>\n}",
          "my $i<#> = 0;\ndo {\n<inner>\n} until $i<#>++;",
          "{;\n<loop>\n}",
          "<var> = do {\n<inner>\n<expr>;\n};",
          "eval {\n<inner>\n};",
          "eval {\n<call>;\n};\nprint $@ =~ /(.*\\n)/;",
          "eval {\n<inner>\ndie \"near\\n\" if <test>;\n1;\n} or <call>;",
          "<var> = <call> + eval {\n<call>;\n};",
          "eval q{\n<inner>\n};\nprint $@ =~ /(.*\\n)/;",
          "eval q{\n<call>;\ndie \"in a string\\n\";\n} or <call>;",
          "<var> = () = map {;\n<inner>\n<expr>;\n} 1, 2;",
          "<var> = grep {;\n<call>;\n} 1, 2;",
          "<var> = join '', sort {;\nmy $order = $a <=> $b;\n<inner>\n$order;\n} 3, 1, 2;",
          """
          <var> = first {;
          my $id = ++$At::n;    # repeated
          <inner>
          $gave{$id} = <test> ? 1 : 0;
          } 1 .. 3;""",
          "my $closure<#> = sub {\n<closure>\n};\n<var> = $closure<#>->(1) + $closure<#>->(2);",
          "<var> = sub {\n<closure>\n}->(<expr>);");

  static final List<String> IN_A_LOOP = List.of("next if <test>;", "last if <test>;");

  static final List<String> IN_A_SUB =
      List.of("return $gave{$id} = <expr> if <test>;", "return $gave{$id} = <call> if <test>;");

  static final List<String> WITH_ARGUMENTS = List.of("push @kept, \\@_;", "&<sub>;");

  static final List<String> RETURNS =
      List.of(
          "return $gave{$id} = <expr>;",
          "$gave{$id} = <call>;",
          "return +( $gave{$id} = [ <expr>, <expr> ] )->@*;",
          "if (<test>) {\n$gave{$id} = <expr>;\n}\nelse {\n$gave{$id} = <call>;\n}");

  static final List<String> JUMPS = List.of("goto &<sub>;", "@_ = ( <expr>, 1 );\ngoto &<sub>;");

  static final List<String> ARGUMENTS =
      List.of("my $x = shift;", "my ($x) = @_;", "my $x = $_[0] + @_;");

  static final List<String> EXPRESSIONS =
      List.of("<var>", "( <var> + $At::n ) % 97", "3", "<call>", "<call>");

  static final List<String> TESTS = List.of("$At::n % 2", "$At::n % 3 == 0", "<call> % 2");

  private Grammar() {}
}
