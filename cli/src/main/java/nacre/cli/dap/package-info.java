/** The debug adapter, which serves editors. */
package nacre.cli.dap;
