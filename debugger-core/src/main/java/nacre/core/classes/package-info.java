/** Symbol tables read as classes, and the order in which methods are searched for. */
package nacre.core.classes;
