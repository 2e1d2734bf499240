/** What the commands and a NameNode's monitor say to each other. */
package io.hdfsentropy.support.admin;
