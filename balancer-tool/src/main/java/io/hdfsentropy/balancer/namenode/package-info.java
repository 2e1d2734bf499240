/** The balancer's calls to the NameNodes: its login, its lock, listings and counts. */
package io.hdfsentropy.balancer.namenode;
