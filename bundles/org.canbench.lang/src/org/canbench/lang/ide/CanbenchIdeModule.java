package org.canbench.lang.ide;

/** Editor services. Xtext's generator expects this class to exist. */
public class CanbenchIdeModule extends AbstractCanbenchIdeModule {}
