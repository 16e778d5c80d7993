/** The program's code as expression trees, which the agent makes from perl's op trees. */
package nacre.protocol.code;
